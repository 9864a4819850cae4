// A V4L2 camera for tests. Preloaded, it answers a device's requests for the plain file $CAMERA_FILE, which holds the
// buffers that FFmpeg maps. It gives $CAMERA_FRAMES grey frames as fast as they are asked for, and is then unplugged.
// Frame n has the level 16 + n throughout, and frame $CAMERA_CORRUPTED is marked as corrupted.
#define _GNU_SOURCE
#include <errno.h>
#include <linux/videodev2.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { WIDTH = 640, HEIGHT = 480, FRAME_BYTES = WIDTH * HEIGHT * 2, BUFFERS = 32, RATE = 25 };

static _Atomic int isQueued[BUFFERS];
static int framesGiven;

static int setting(const char* name) { return getenv(name) != NULL ? atoi(getenv(name)) : -1; }

static int failWith(int code) {
  errno = code;
  return -1;
}

static int isCamera(int descriptor) {
  struct stat opened, named;
  const char* path = getenv("CAMERA_FILE");
  return path != NULL && fstat(descriptor, &opened) == 0 && stat(path, &named) == 0 && opened.st_ino == named.st_ino &&
         opened.st_dev == named.st_dev;
}

static int giveFrame(int descriptor, struct v4l2_buffer* buffer) {
  static unsigned char yuyv[FRAME_BYTES];
  if (framesGiven == setting("CAMERA_FRAMES")) return failWith(ENODEV);
  int index = 0;
  while (index < BUFFERS && !isQueued[index]) ++index;
  if (index == BUFFERS) return failWith(EAGAIN);
  isQueued[index] = 0;
  for (int at = 0; at < FRAME_BYTES; ++at) yuyv[at] = at % 2 == 0 ? 16 + framesGiven : 128;
  if (pwrite(descriptor, yuyv, FRAME_BYTES, (off_t)index * FRAME_BYTES) != FRAME_BYTES) return -1;
  buffer->index = index;
  buffer->bytesused = FRAME_BYTES;
  buffer->flags = framesGiven == setting("CAMERA_CORRUPTED") ? V4L2_BUF_FLAG_ERROR : 0;
  buffer->timestamp = (struct timeval){1 + framesGiven / RATE, framesGiven % RATE * (1000000 / RATE)};
  ++framesGiven;
  return 0;
}

int ioctl(int descriptor, unsigned long request, void* argument) {
  if (!isCamera(descriptor)) return syscall(SYS_ioctl, descriptor, request, argument);
  struct v4l2_buffer* buffer = argument;
  switch ((unsigned)request) {
    case VIDIOC_QUERYCAP:
      ((struct v4l2_capability*)argument)->capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING;
      return 0;
    case VIDIOC_G_INPUT:
      *(int*)argument = 0;
      return 0;
    case VIDIOC_G_FMT:
    case VIDIOC_S_FMT:
      ((struct v4l2_format*)argument)->fmt.pix =
          (struct v4l2_pix_format){WIDTH, HEIGHT, V4L2_PIX_FMT_YUYV, V4L2_FIELD_NONE, 2 * WIDTH, FRAME_BYTES};
      return 0;
    case VIDIOC_G_PARM:
      ((struct v4l2_streamparm*)argument)->parm.capture.timeperframe = (struct v4l2_fract){1, RATE};
      return 0;
    case VIDIOC_REQBUFS:
      ((struct v4l2_requestbuffers*)argument)->count = BUFFERS;
      return ftruncate(descriptor, (off_t)BUFFERS * FRAME_BYTES);
    case VIDIOC_QUERYBUF:
      buffer->length = FRAME_BYTES;
      buffer->m.offset = buffer->index * FRAME_BYTES;
      return 0;
    case VIDIOC_QBUF:
      isQueued[buffer->index] = 1;
      return 0;
    case VIDIOC_DQBUF:
      return giveFrame(descriptor, buffer);
    case VIDIOC_S_INPUT:
    case VIDIOC_ENUMINPUT:
    case VIDIOC_STREAMON:
    case VIDIOC_STREAMOFF:
      return 0;
    default:
      return failWith(ENOTTY);
  }
}
