// Asks Linux for huge pages under the collector's heap. In a virtual machine, faulting the heap in 4 KB at a time
// can take a third of a large run.
//
// The collector has no setting for this. It reserves one range without access and opens it 64 KB at a time, so no
// 2 MB page ever fits. The linker sends its calls here, where the range is open from the start. Memory that is
// never touched still costs nothing. Where the system refuses, the collector gets just what it asked for.
#define _GNU_SOURCE
#include <stdbool.h>
#include <stddef.h>
#include <sys/mman.h>

void *__real_mmap(void *address, size_t length, int access, int flags, int file, off_t offset);
int __real_madvise(void *address, size_t length, int advice);

// The heap's range is the first reservation of this size, and is made before any other thread runs the collector.
static const size_t LEAST_HEAP = 1UL << 30;

static char *heap_start;
static char *heap_end;

static bool is_in_heap(const char *address) { return heap_start <= address && address < heap_end; }

void *__wrap_mmap(void *address, size_t length, int access, int flags, int file, off_t offset) {
    bool is_closed = access == PROT_NONE && (flags & MAP_ANONYMOUS) != 0;
    bool reserves_heap = is_closed && heap_start == NULL && length >= LEAST_HEAP;
    bool gives_pages_back = is_closed && (flags & MAP_FIXED) != 0 && is_in_heap(address);
    if (reserves_heap || gives_pages_back) {
        char *range = __real_mmap(address, length, PROT_READ | PROT_WRITE, flags | MAP_NORESERVE, file, offset);
        if (range != MAP_FAILED) {
            if (reserves_heap) {
                heap_start = range;
                heap_end = range + length;
            }

            __real_madvise(range, length, MADV_HUGEPAGE);
            return range;
        }
    }

    return __real_mmap(address, length, access, flags, file, offset);
}

void *__wrap_mmap64(void *address, size_t length, int access, int flags, int file, off_t offset) {
    return __wrap_mmap(address, length, access, flags, file, offset);
}

int __wrap_madvise(void *address, size_t length, int advice) {
    // Marking each opened piece for core dumps would cut the range up again. So the heap stays out of them.
    if (advice == MADV_DODUMP && is_in_heap(address)) {
        return 0;
    }

    return __real_madvise(address, length, advice);
}
