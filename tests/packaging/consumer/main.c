#include <criba/criba.h>
#include <stdio.h>

int main(void) {
  const criba_text pattern = {"[0-9]+", 6};
  const criba_text text = {"port 22", 7};
  criba_regex* regex = criba_compile(&pattern, 1, 0, NULL);
  criba_span match = {0, 0};
  criba_find(regex, text, (criba_span){0, text.size}, 0, NULL, &match, 1);
  criba_free(regex);
  printf("%zu-%zu\n", match.start, match.end);
  return 0;
}
