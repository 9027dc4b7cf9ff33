// Cuts up FASTQ for the Python module's fastx_read. This is no part of blend.h, and it does not enter the runtime.
//
// The fields are handed over as a pickle. That is the fastest way to make many strings without linking to one version of Python.
#include <stdint.h>
#include <string.h>

// The opcodes of pickle's protocol 3.
enum { MARK = '(', BINUNICODE = 'X', NONE = 'N', LIST = 'l', STOP = '.' };

typedef struct span {
    const unsigned char *start;
    size_t length;
} span;

// Moves *next past a line, and returns 0 if that is not whole yet.
static int take_line(const unsigned char **next, const unsigned char *end, span *line)
{
    const unsigned char *newline = memchr(*next, '\n', end - *next);
    if (!newline)
        return 0;
    *line = (span){*next, newline - *next};
    *next = newline + 1;
    return 1;
}

// Neither of these two returns early, so that the compiler uses vectors.
static int are_bases(span line)
{
    unsigned char is_odd = 0;
    for (size_t i = 0; i < line.length; i++)
        is_odd |= (signed char)line.start[i] <= ' ';
    return !is_odd && line.length > 0 && line.start[0] != '>' && line.start[0] != '@' && line.start[0] != '+';
}

static int is_ascii(span line)
{
    unsigned char bits = 0;
    for (size_t i = 0; i < line.length; i++)
        bits |= line.start[i];
    return bits < 0x80;
}

static int is_space(unsigned char letter)
{
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

// The length is little-endian, as on every processor that Blend runs on.
static unsigned char *put_string(unsigned char *pickle, span text)
{
    uint32_t length = text.length;
    *pickle++ = BINUNICODE;
    memcpy(pickle, &length, sizeof length);
    memcpy(pickle + sizeof length, text.start, length);
    return pickle + sizeof length + length;
}

// Pickles one list of each whole record's name, bases, qualities and, on request, comment. The text is UTF-8, and the pickle needs room
// for three times its length and three bytes. Returns the bytes of text used, or -1 unless the records are plain ones of four lines.
int64_t blend_private_pickle_fastq(const unsigned char *text, int64_t length, int with_comments, unsigned char *pickle)
{
    if (length > UINT32_MAX)
        return -1;

    const unsigned char *next = text, *used = text, *end = text + length;
    span header, bases, plus, qualities;
    *pickle++ = MARK;
    while (take_line(&next, end, &header) && take_line(&next, end, &bases) && take_line(&next, end, &plus)
           && take_line(&next, end, &qualities)) {
        if (header.start[0] != '@' || plus.start[0] != '+' || bases.length != qualities.length || !are_bases(bases) || !is_ascii(qualities))
            return -1;

        size_t space = 1;
        while (space < header.length && !is_space(header.start[space]))
            space++;
        pickle = put_string(pickle, (span){header.start + 1, space - 1});
        pickle = put_string(pickle, bases);
        pickle = put_string(pickle, qualities);
        if (with_comments && space + 1 < header.length)
            pickle = put_string(pickle, (span){header.start + space + 1, header.length - space - 1});
        else if (with_comments)
            *pickle++ = NONE;
        used = next;
    }
    *pickle++ = LIST;
    *pickle = STOP;
    return used - text;
}
