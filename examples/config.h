/* Settings of the form "key = value", one to a line. */
#ifndef CONFIG_H
#define CONFIG_H

struct entry {
    const char *key;
    const char *value;
    struct entry *next;
};

struct config {
    struct entry *first;
    struct entry *last;
};

/* Cuts `text` up in place: the entries point into it. */
void config_parse(struct config *config, char *text);
void config_add(struct config *config, const char *key, const char *value);
const char *config_get(const struct config *config, const char *key);
void config_release(struct config *config);

#endif
