/* Marks the symbols that the shared library exports. All others are hidden. */
#ifndef CRIBA_EXPORT_H_
#define CRIBA_EXPORT_H_

#define CRIBA_EXPORT __attribute__((visibility("default")))

#endif /* CRIBA_EXPORT_H_ */
