// Fills a map with libnoise's default Perlin on several threads, and prints the milliseconds.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <libnoise/noise.h>
#include <thread>
#include <vector>

int main(int, char** argv) {
  const int size = std::atoi(argv[1]), count = std::atoi(argv[2]);
  std::vector<float> map(size_t(size) * size, 1.0f);
  const noise::module::Perlin perlin;
  const auto began = std::chrono::steady_clock::now();
  std::vector<std::thread> threads;
  for (int first = 0; first < count; first++) {
    threads.emplace_back([&, first] {
      for (int j = first; j < size; j += count)
        for (int i = 0; i < size; i++) map[size_t(j) * size + i] = perlin.GetValue(i / 256.0, 0, j / 256.0);
    });
  }
  for (auto& thread : threads) thread.join();
  const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - began;
  std::printf("%f %f\n", time.count(), map[map.size() - 1]);
}
