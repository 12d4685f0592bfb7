/* Greets whom the settings name: `greet name=Ada mood=loud`. */
#include <stdio.h>
#include <string.h>

#include "buffer.h"
#include "config.h"

int main(int argc, char **argv)
{
    struct buffer settings, message;
    buffer_init(&settings);
    buffer_init(&message);

    for (int i = 1; i < argc; i++) {
        buffer_append(&settings, argv[i]);
        buffer_append(&settings, "\n");
    }

    struct config config = { NULL, NULL };
    config_parse(&config, settings.data);
    const char *name = config_get(&config, "name");
    const char *mood = config_get(&config, "mood");
    int loud = mood != NULL && strcmp(mood, "loud") == 0;

    if (name != NULL)
        buffer_append(&message, name);
    else
        buffer_append(&message, "world");
    buffer_insert(&message, 0, "Hello, ");
    buffer_append(&message, loud ? "!" : ".");
    puts(message.data);

    config_release(&config);
    buffer_release(&message);
    buffer_release(&settings);
    return 0;
}
