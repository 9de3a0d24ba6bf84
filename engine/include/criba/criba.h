/* criba's C API.
 *
 * A criba_regex is immutable and serves any number of threads at once. A text is bytes with a size:
 * it may hold NULs and needs none at its end. Positions are byte offsets into it.
 *
 * A function that can fail returns a negative CRIBA_ERROR_*, and leaves nothing to free. A callback
 * returns non-zero to stop, and what it is given lasts until it returns. It may call criba, even to
 * free the regex or stream in use, but must not leave by longjmp or pthread_exit. A thread must not
 * be cancelled while it is in a call.
 */
#ifndef CRIBA_CRIBA_H_
#define CRIBA_CRIBA_H_

#include <criba/export.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct criba_regex criba_regex;

typedef struct {
  const char* data;
  size_t size;
} criba_text;

/* The bytes [start, end). Both are SIZE_MAX for a group that took no part in a match. */
typedef struct {
  size_t start, end;
} criba_span;

/* Why a call failed. `pattern` is SIZE_MAX unless a pattern was refused, and then `offset` is the
 * byte of it at fault. After a scan, all the whole lines before `offset` have been delivered. */
typedef struct {
  size_t pattern, offset;
  char message[256];
} criba_error;

enum {
  CRIBA_ERROR_MEMORY = -1,
  CRIBA_ERROR_ARGUMENT = -2, /* A null pointer, or a flag or an option that is unknown. */
  CRIBA_ERROR_PATTERN = -3,
  CRIBA_ERROR_READ = -4,
  CRIBA_ERROR_LONG_LINE = -5,
  CRIBA_ERROR_OTHER = -6 /* The system refused something, or a callback threw. */
};

/* These three give constant strings: "out of memory", "0.1.0" and "AVX2", say. */
CRIBA_EXPORT const char* criba_strerror(int status);
CRIBA_EXPORT const char* criba_version(void);
CRIBA_EXPORT const char* criba_simd_target(void);

/* ---- Compiling ---- */

enum {
  CRIBA_IGNORE_CASE = 1,
  CRIBA_NO_UNICODE = 2,         /* Work on bytes, with ASCII's classes and case. */
  CRIBA_LONGEST = 4,            /* Leftmost-longest, not leftmost-first. */
  CRIBA_WHOLE_WORDS = 8,        /* As grep -w. */
  CRIBA_WHOLE_TEXT = 16,        /* As grep -x. */
  CRIBA_MATCH_INVALID_UTF8 = 32 /* The dot and negated classes match invalid bytes too. */
};

enum {
  CRIBA_SYNTAX_DEFAULT = 0,
  CRIBA_SYNTAX_FIXED = 1,
  CRIBA_SYNTAX_POSIX_BASIC = 2,
  CRIBA_SYNTAX_POSIX_EXTENDED = 3,
  CRIBA_SYNTAX_BOOLEAN = 4
};

/* In each struct of options, set `size` to its sizeof, so that later versions can add fields. Zero
 * is the default of every other field, and a null pointer stands for all the defaults. */
typedef struct {
  size_t size;
  uint32_t flags;
  uint32_t syntax;
  size_t memory_budget; /* Bytes of DFA states for each searching thread. */
} criba_options;

/* Compiles one pattern or a set. The first gives null on failure, the second a status. `error` may
 * be null. */
CRIBA_EXPORT criba_regex* criba_compile(const criba_text* patterns, size_t count, uint32_t flags,
                                        criba_error* error);
CRIBA_EXPORT int criba_compile_with(const criba_text* patterns, size_t count,
                                    const criba_options* options, criba_regex** regex,
                                    criba_error* error);
/* This and the other calls that free something do nothing with a null pointer. */
CRIBA_EXPORT void criba_free(criba_regex* regex);

/* Group 0 counts as a group. For what does not exist, a count is 0, a number is SIZE_MAX and a name
 * is empty. A name lasts as long as the regex. */
CRIBA_EXPORT size_t criba_pattern_count(const criba_regex* regex);
CRIBA_EXPORT size_t criba_group_count(const criba_regex* regex, size_t pattern);
CRIBA_EXPORT size_t criba_group_number(const criba_regex* regex, size_t pattern, criba_text name);
CRIBA_EXPORT criba_text criba_group_name(const criba_regex* regex, size_t pattern, size_t group);

/* ---- Searching ----
 *
 * A match lies inside `within`, which may reach past the end of `text`; anchors see all of `text`.
 * Unless it says otherwise, a search returns 1 if there was a match and 0 if there was none. */

enum {
  CRIBA_ANCHORED = 1, /* A match starts where `within` does, or where the last match ended. */
  CRIBA_GROUPS = 2    /* A criba_on_match of criba_find_all gets all the groups. */
};

/* groups[0] is the match; the others follow with CRIBA_GROUPS. */
typedef int (*criba_on_match)(void* context, size_t pattern, const criba_span* groups,
                              size_t count);
typedef int (*criba_on_span)(void* context, criba_span span);

CRIBA_EXPORT int criba_test(const criba_regex* regex, criba_text text, criba_span within,
                            uint32_t flags);

/* The leftmost match; and a match of all of `within`. On a match they set *pattern, unless it is
 * null, and the first `count` groups. Ask for no more groups than you need: 0 or 1 is fastest. */
CRIBA_EXPORT int criba_find(const criba_regex* regex, criba_text text, criba_span within,
                            uint32_t flags, size_t* pattern, criba_span* groups, size_t count);
CRIBA_EXPORT int criba_full_match(const criba_regex* regex, criba_text text, criba_span within,
                                  uint32_t flags, size_t* pattern, criba_span* groups,
                                  size_t count);

/* Successive non-overlapping matches. */
CRIBA_EXPORT int criba_find_all(const criba_regex* regex, criba_text text, criba_span within,
                                uint32_t flags, criba_on_match on_match, void* context);

/* The same matches, without groups, found by at most `threads` threads; 0 is all cores. They are
 * all found first, and then passed to `on_match` in order, on the caller's thread. */
CRIBA_EXPORT int criba_find_all_in_parallel(const criba_regex* regex, criba_text text,
                                            criba_span within, uint32_t flags, size_t threads,
                                            criba_on_match on_match, void* context);

/* Stores, in increasing order, the first `capacity` patterns that match anywhere. Returns how many
 * match in all. */
CRIBA_EXPORT int64_t criba_which(const criba_regex* regex, criba_text text, criba_span within,
                                 uint32_t flags, size_t* patterns, size_t capacity);
/* The leftmost match of each of those patterns. */
CRIBA_EXPORT int criba_find_each(const criba_regex* regex, criba_text text, criba_span within,
                                 uint32_t flags, criba_on_match on_match, void* context);

/* The pieces of `within` between its first `limit` matches. Returns 0. */
CRIBA_EXPORT int criba_split(const criba_regex* regex, criba_text text, criba_span within,
                             uint32_t flags, size_t limit, criba_on_span on_piece, void* context);

/* ---- Making text ----
 *
 * Each returns 0 and sets *result to a text with a NUL after it, for criba_free_text. */

/* `text` with its first `limit` matches replaced. $1, ${1}, $name and ${name} stand for groups. */
CRIBA_EXPORT int criba_replace(const criba_regex* regex, criba_text text, criba_span within,
                               uint32_t flags, criba_text replacement, size_t limit,
                               criba_text* result);
/* A pattern in the default syntax that matches exactly `text`. */
CRIBA_EXPORT int criba_escape(criba_text text, criba_text* result);
/* The message, then the `pattern` that was refused with a caret under the fault. */
CRIBA_EXPORT int criba_show_error(const criba_error* error, criba_text pattern, criba_text* result);
CRIBA_EXPORT void criba_free_text(criba_text text);

/* ---- Lines ---- */

enum {
  CRIBA_NUL_LINES = 1,      /* A NUL ends a line, not an LF. */
  CRIBA_NO_CRLF = 2,        /* The CR of a CRLF is part of the line that the pattern sees. */
  CRIBA_NO_LINE_NUMBERS = 4 /* Every line's number is 0, which saves a pass over the input. */
};

typedef struct {
  size_t size;
  uint64_t flags;
  uint64_t begin, end; /* Only the lines that start in [begin, end). An `end` of 0 is no limit. */
  size_t threads;      /* At most so many; 0 is all cores. */
  size_t max_line;     /* A longer line is CRIBA_ERROR_LONG_LINE. 0 is 1 GiB. */
} criba_scan_options;

/* A line that matches, without its terminator; its number, from 1; and its offset in the input. */
typedef int (*criba_on_line)(void* context, criba_text line, uint64_t number, uint64_t offset);

/* The pattern sees each line as a whole text. `on_line` is called in order, one call at a time,
 * from any thread. Each returns the number of calls. `error` may be null. */
CRIBA_EXPORT int64_t criba_scan_buffer(const criba_regex* regex, criba_text buffer,
                                       const criba_scan_options* options, criba_on_line on_line,
                                       void* context, criba_error* error);
CRIBA_EXPORT int64_t criba_scan_file(const criba_regex* regex, const char* path,
                                     const criba_scan_options* options, criba_on_line on_line,
                                     void* context, criba_error* error);
CRIBA_EXPORT int64_t criba_scan_descriptor(const criba_regex* regex, int descriptor,
                                           const criba_scan_options* options, criba_on_line on_line,
                                           void* context, criba_error* error);

/* ---- Streams ----
 *
 * A stream reports every pair of a pattern and an offset at which one of its matches ends, the same
 * however the text is cut. One thread at a time may use it. It may outlive its regex. */

typedef struct criba_stream criba_stream;

/* To stop drops the other events of this call; the stream goes on with the next piece. To feed or
 * finish the same stream from here gives CRIBA_ERROR_ARGUMENT, and has no effect. */
typedef int (*criba_on_event)(void* context, size_t pattern, uint64_t end);

/* Each returns 0. After criba_stream_finish the stream is ready for a new text. After a failure it
 * has lost its place, and every call but criba_stream_free gives the same failure. */
CRIBA_EXPORT int criba_stream_open(const criba_regex* regex, criba_stream** stream);
CRIBA_EXPORT int criba_stream_feed(criba_stream* stream, criba_text piece, criba_on_event on_event,
                                   void* context);
CRIBA_EXPORT int criba_stream_finish(criba_stream* stream, criba_on_event on_event, void* context);
CRIBA_EXPORT void criba_stream_free(criba_stream* stream);

#ifdef __cplusplus
}
#endif

#endif /* CRIBA_CRIBA_H_ */
