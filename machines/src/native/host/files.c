// The files that a program has open. irs/src/runtime/system.rs is the twin of this file.

#include "host.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define NONE UINT32_MAX
#define END ((uint32_t)-1)
#define FAILED ((uint32_t)-2)
enum { READ, CREATE, APPEND };

struct open_file {
    FILE *file;
    enum direction direction;
};

// In a rehearsal, a nameless temporary file stands in for each file that is written.
struct draft {
    struct draft *next;
    FILE *content;
    char path[];
};

// Appends what `from` holds to `to`.
static void copy_all(int from, int to) {
    char buffer[4096];
    off_t offset = 0;
    for (ssize_t count; (count = pread(from, buffer, sizeof buffer, offset)) > 0; offset += count) {
        if (write(to, buffer, (size_t)count) != count) {
            return;
        }
    }
}

// A draft that has only the full path of a file that could be created.
static struct draft *locate(const char *path) {
    struct stat status;
    if (!*path || (stat(path, &status) == 0 && S_ISDIR(status.st_mode))) {
        return NULL;
    }
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char *copy = strdup(path), *folder = copy ? realpath(dirname(copy), NULL) : NULL;
    size_t bytes = folder ? strlen(folder) + strlen(name) + 2 : 0;
    struct draft *draft = folder ? calloc(1, sizeof *draft + bytes) : NULL;
    if (draft) {
        snprintf(draft->path, bytes, "%s/%s", folder, name);
    }
    free(copy);
    free(folder);
    return draft;
}

static struct draft *add_draft(struct console *console, struct draft *draft, uint32_t mode) {
    if (!(draft->content = tmpfile())) {
        free(draft);
        return NULL;
    }
    fcntl(fileno(draft->content), F_SETFL, O_APPEND);
    struct stat status;
    if (mode == APPEND && stat(draft->path, &status) == 0 && S_ISREG(status.st_mode)) {
        int original = open(draft->path, O_RDONLY);
        copy_all(original, fileno(draft->content));
        close(original);
    }
    draft->next = console->drafts;
    return console->drafts = draft;
}

static FILE *open_in_rehearsal(struct console *console, const char *path, uint32_t mode) {
    struct draft *wanted = locate(path), *draft = wanted ? console->drafts : NULL;
    while (draft && strcmp(draft->path, wanted->path) != 0) {
        draft = draft->next;
    }
    if (wanted && !draft && mode != READ) {
        draft = add_draft(console, wanted, mode);
    } else {
        free(wanted);
    }
    if (!draft) {
        return mode == READ ? fopen(path, "r") : NULL;
    }
    int content = fileno(draft->content);
    if (mode == READ) {
        FILE *snapshot = tmpfile();
        if (snapshot) {
            copy_all(content, fileno(snapshot));
            rewind(snapshot);
        }
        return snapshot;
    }
    FILE *file = mode == APPEND || ftruncate(content, 0) == 0 ? fdopen(dup(content), "a") : NULL;
    if (file) {
        setbuf(file, NULL);
    }
    return file;
}

uint32_t splc_open_file(struct console *console, const char *path, uint32_t mode) {
    uint32_t index = 0;
    while (index < console->file_count && console->files[index].file) {
        index++;
    }
    if (index == console->file_count) {
        struct open_file *files = realloc(console->files, (index + 1) * sizeof *files);
        if (!files) {
            return NONE;
        }
        console->files = files;
        console->file_count++;
    }
    FILE *file = console->world.is_rehearsal ? open_in_rehearsal(console, path, mode)
                                             : fopen(path, mode == READ ? "r" : mode == APPEND ? "a" : "w");
    console->files[index] = (struct open_file){file, mode == READ ? READING : WRITING};
    return file ? FIRST_FILE + index : NONE;
}

// The stream that `handle` names, if it goes in this direction. A rehearsal has no error stream.
FILE *splc_file(struct console *console, uint32_t handle, enum direction direction) {
    struct open_file standard[] = {
        {console->input, READING},
        {console->output, WRITING},
        {console->world.is_rehearsal ? NULL : stderr, WRITING},
    };
    if (handle >= FIRST_FILE + console->file_count) {
        return NULL;
    }
    struct open_file found = handle < FIRST_FILE ? standard[handle] : console->files[handle - FIRST_FILE];
    return found.direction == direction ? found.file : NULL;
}

uint64_t splc_flush(uint32_t handle) {
    struct console *console = splc_enter_host();
    FILE *file = handle < FIRST_FILE ? console->output : splc_file(console, handle, WRITING);
    return (file ? fflush(file) == 0 : splc_file(console, handle, READING) != NULL) ? UINT32_MAX : 0;
}

uint64_t splc_close(uint32_t handle) {
    uint64_t is_saved = splc_flush(handle);
    struct console *console = splc_enter_host();
    if (handle - FIRST_FILE < console->file_count && console->files[handle - FIRST_FILE].file) {
        fclose(console->files[handle - FIRST_FILE].file);
        console->files[handle - FIRST_FILE].file = NULL;
    }
    return is_saved;
}

uint64_t splc_read_byte(uint32_t handle) {
    struct console *console = splc_enter_host();
    FILE *file = splc_file(console, handle, READING);
    if (!file) {
        return FAILED;
    }
    // A prompt must be seen before its answer is waited for.
    if (file == console->input && console->has_unseen_output) {
        console->has_unseen_output = 0;
        fflush(console->output);
    }
    int byte = getc_unlocked(file);
    return byte != EOF ? (uint32_t)byte : feof(file) ? END : FAILED;
}

void splc_close_files(struct console *console) {
    for (uint32_t index = 0; index < console->file_count; index++) {
        if (console->files[index].file) {
            fclose(console->files[index].file);
        }
    }
    free(console->files);
    for (struct draft *draft; (draft = console->drafts); free(draft)) {
        console->drafts = draft->next;
        fclose(draft->content);
    }
}
