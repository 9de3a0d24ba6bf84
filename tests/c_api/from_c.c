/* A caller in strict C99, so that the header is known to be C. */
#include <criba/criba.h>
#include <string.h>

static int add_value_length(void* context, size_t pattern, const criba_span* groups, size_t count) {
  if (pattern == 0 && count == 2) *(int*)context += (int)(groups[1].end - groups[1].start);
  return 0;
}

/* The bytes of all the values in key=value pairs, or a status. */
int count_value_bytes(const char* text) {
  const criba_text pattern = {"[a-z]+=([0-9]+)", 15};
  criba_regex* regex = criba_compile(&pattern, 1, CRIBA_IGNORE_CASE, NULL);
  int bytes = 0;
  const int status =
      criba_find_all(regex, (criba_text){text, strlen(text)}, (criba_span){0, SIZE_MAX},
                     CRIBA_GROUPS, add_value_length, &bytes);
  criba_free(regex);
  return status < 0 ? status : bytes;
}
