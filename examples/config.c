#include "config.h"

#include <stdlib.h>
#include <string.h>

#include "buffer.h"

void config_add(struct config *config, const char *key, const char *value)
{
    struct entry *entry = xrealloc(NULL, sizeof *entry);
    entry->key = key;
    entry->value = value;
    entry->next = NULL;

    struct entry **link = config->last ? &config->last->next : &config->first;
    *link = entry;
    config->last = entry;
}

static char *trim(char *text)
{
    while (*text == ' ')
        text++;
    char *end = text + strlen(text);
    while (end > text && end[-1] == ' ')
        end--;
    *end = '\0';
    return text;
}

void config_parse(struct config *config, char *text)
{
    char *line = text;
    while (line != NULL) {
        char *rest = strchr(line, '\n');
        if (rest != NULL)
            *rest++ = '\0';
        char *equals = strchr(line, '=');
        if (equals != NULL) {
            *equals = '\0';
            config_add(config, trim(line), trim(equals + 1));
        }
        line = rest;
    }
}

const char *config_get(const struct config *config, const char *key)
{
    for (const struct entry *entry = config->first; entry != NULL; entry = entry->next) {
        if (strcmp(entry->key, key) == 0)
            return entry->value;
    }
    return NULL;
}

void config_release(struct config *config)
{
    struct entry *entry = config->first;
    while (entry != NULL) {
        struct entry *next = entry->next;
        free(entry);
        entry = next;
    }
    config->first = config->last = NULL;
}
