/* Each function here has one aliasing bug, on purpose. Nothing calls them. */
#include <stdio.h>
#include <string.h>

#include "buffer.h"
#include "config.h"

/* `word` is a second name for the buffer's text, which is gone. */
void print_word(void)
{
    struct buffer b;
    buffer_init(&b);
    buffer_append(&b, "alias");
    const char *word = b.data;
    buffer_release(&b);
    puts(word);
}

/* Appending may move the text away from under `initial`. */
void print_title(void)
{
    struct buffer b;
    buffer_init(&b);
    char *initial = b.data;
    buffer_append(&b, "a title longer than the buffer");
    *initial = 'A';
    puts(b.data);
    buffer_release(&b);
}

/* Source and destination are two bytes apart. */
void drop_dashes(char *option)
{
    const char *name = option + 2;
    memcpy(option, name, 8);
}

/* The settings keep a pointer to `digits`, which ends with this call. */
void set_width(struct config *config, int width)
{
    char digits[16];
    snprintf(digits, sizeof digits, "%d", width);
    config_add(config, "width", digits);
}

struct point {
    int x, y;
};

static void rotate(struct point *out, const struct point *in)
{
    out->x = -in->y;
    out->y = in->x;
}

/* `rotate` was not written to work in place. */
void turn_left(struct point *heading)
{
    rotate(heading, heading);
}
