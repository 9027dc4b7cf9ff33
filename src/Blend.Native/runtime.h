// What blend.c uses of runtime.c.
#ifndef BLEND_RUNTIME_H
#define BLEND_RUNTIME_H

// Comes before each call of C#. Returns NULL, or why the runtime cannot be used; then nothing is to be called.
const char *enter_runtime(void);

void leave_runtime(void);

#endif
