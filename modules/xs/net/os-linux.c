#include "os.h"

#include <glib.h>
#include <pthread.h>
#include <semaphore.h>

struct OsSemaphore {
  sem_t posix;
};

bool os_start_network(void) {
  return true;
}

static void *run_thread(void *job) {
  ((OsJob *)job)->run(job);
  return NULL;
}

bool os_start_thread(OsJob *job) {
  pthread_t thread;
  return !pthread_create(&thread, NULL, run_thread, job) && !pthread_detach(thread);
}

static gboolean deliver(void *job) {
  ((OsJob *)job)->run(job);
  return G_SOURCE_REMOVE;
}

void os_post(xsMachine *the, OsJob *job) {
  g_idle_add_full(G_PRIORITY_DEFAULT, deliver, job, NULL);
}

OsSemaphore *os_semaphore(void) {
  OsSemaphore *semaphore = malloc(sizeof(OsSemaphore));
  if (semaphore) sem_init(&semaphore->posix, 0, 0);
  return semaphore;
}

void os_give(OsSemaphore *semaphore) {
  sem_post(&semaphore->posix);
}

void os_take(OsSemaphore *semaphore) {
  while (sem_wait(&semaphore->posix) && errno == EINTR) continue;
}

uint32_t os_milliseconds(void) {
  return g_get_monotonic_time() / 1000;
}

// A PC has no shortage, so a test states one.
size_t os_free_memory(void) {
  const char *bytes = getenv("TALLYBUS_FREE_RAM");
  return bytes ? strtoul(bytes, NULL, 10) : SIZE_MAX;
}
