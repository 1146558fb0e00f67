/* A program for the debugger's tests, which find its lines by the comments that start with @. */
#define CALLED __attribute__((noinline))

enum mode { IDLE, SAFE = 5, FAULT = -2 };
typedef struct sensor {
  const char *name;
  short raw[3];
  float gain;
  struct sensor *next;
} sensor_t;
struct status {
  unsigned ready : 1;
  int trim : 5;
  unsigned wide : 20;
  enum mode mode;
  union {
    unsigned word;
    unsigned char bytes[4];
  };
};
struct pair { int low, high; };

sensor_t gyro = {"gyro", {1, -2, 3}, 0.1f, 0};
sensor_t sun = {"sun", {40, 50, 60}, 2.5f, &gyro};
struct status status = {1, -3, 0xabcde, SAFE, {0x11223344}};
int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
long long big = -5000000000;
double ratio = 0.75;
char label[8] = "a\"b\n";
_Bool armed = 1;
volatile int sink;
volatile int seed = 3;

CALLED int leaf(int x) {
  return x * 3 + sink; // @leaf
}

int (*volatile handler)(int) = leaf;

static inline __attribute__((always_inline)) int scaled(int value, int factor) {
  int product = value * factor; // @scaled
  sink = leaf(product);         // @scaled-call
  return product + 1;
}

CALLED int descend(int depth) {
  int mine = depth * 10; // @descend
  if (depth == 0)
    return leaf(mine) + 1;     // @bottom
  sink = descend(depth - 1);   // @recurse
  return sink + mine;          // @unwind
}

CALLED struct pair split(long long wide, double scale) {
  struct pair result = {(int)wide, (int)(wide >> 32)};
  sink = scale * 4;
  sink = leaf(result.low); // @split
  return result;
}

CALLED double half(int x) {
  return x / 2.0; // @half
}

CALLED int forget(int lost) {
  sink = lost + 1;
  sink = leaf(7);
  sink = leaf(8); // @forget
  return sink + 2;
}

CALLED int window(int count) {
  static int calls = 7;
  int samples[count];
  for (int i = 0; i < count; i++) {
    int square = i * i;         // @square
    samples[i] = square + sink; // @sample
  }
  calls++;
  sink = leaf(samples[count - 1]); // @window
  return samples[1] + calls;
}

CALLED int choose(int which) {
  switch (which) { // @switch
  case 0: sink = 11; break;
  case 1: sink += 22; break;
  case 2: sink ^= 33; break;
  case 3:
    sink = 0; // @case
    break;
  case 4: sink -= 55; break;
  case 5: sink |= 66; break;
  }
  return which;
}

int main(void) {
  int total = descend(seed * 4);             // @first
  total += scaled(total, seed);              // @second
  struct pair pair = split(big, ratio);      // @third
  total += choose(seed);                     // @fourth
  total += window(seed + 1);                 // @fifth
  sink = handler(pair.high);                 // @sixth
  ratio = half(seed);                        // @seventh
  total += forget(41);                       // @eighth
  status.trim = 4;                           // @trim
  status.ready = 0;                          // @ready
  grid[1][2] = total;                        // @grid
  return 0;                                  // @last
}
