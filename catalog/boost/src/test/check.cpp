#include <boost/multiprecision/cpp_int.hpp>
#include <fstream>
#include <sstream>
#include <string>
#include "check.h"
#if FEATURE_FILESYSTEM
#include <boost/filesystem.hpp>
#endif
#if FEATURE_PROGRAM_OPTIONS
#include <boost/program_options.hpp>
#endif
#if FEATURE_CHRONO
#include <boost/chrono/system_clocks.hpp>
#endif
#if FEATURE_CONTAINER
#include <boost/container/pmr/monotonic_buffer_resource.hpp>
#endif
#if FEATURE_CONTEXT
#include <boost/context/fiber.hpp>
#endif
#if FEATURE_IOSTREAMS
#include <boost/iostreams/device/mapped_file.hpp>
#endif
#if FEATURE_JSON
#include <boost/json.hpp>
#endif
#if FEATURE_RANDOM
#include <boost/random/random_device.hpp>
#endif
#if FEATURE_SERIALIZATION
#include <boost/archive/text_iarchive.hpp>
#include <boost/archive/text_oarchive.hpp>
#endif
#if FEATURE_THREAD
#include <boost/thread/thread_only.hpp>
#endif
#if FEATURE_URL
#include <boost/url/url_view.hpp>
#endif

int main() {
  const std::string power = boost::multiprecision::cpp_int(boost::multiprecision::cpp_int(1) << 100).str();
  CHECK(power == "1267650600228229401496703205376");
  std::ofstream("power.txt") << power;
#if FEATURE_FILESYSTEM
  boost::filesystem::create_directories("numbers/large");
  boost::filesystem::copy_file("power.txt", "numbers/large/copy.txt");
  CHECK(boost::filesystem::file_size("numbers/large/copy.txt") == 31);
  CHECK(boost::filesystem::remove_all("numbers") == 3);
#endif
#if FEATURE_PROGRAM_OPTIONS
  namespace po = boost::program_options;
  po::options_description options;
  options.add_options()("bits", po::value<int>());
  po::variables_map values;
  po::store(po::command_line_parser({"--bits=100"}).options(options).run(), values);
  CHECK(values["bits"].as<int>() == 100);
#endif
#if FEATURE_CHRONO
  CHECK(boost::chrono::system_clock::to_time_t(boost::chrono::system_clock::now()) > 1700000000);
#endif
#if FEATURE_CONTAINER
  char arena[256];
  boost::container::pmr::monotonic_buffer_resource memory(arena, sizeof arena);
  CHECK(memory.allocate(16, 1) == arena);
#endif
#if FEATURE_CONTEXT
  int steps = 0;
  boost::context::fiber fiber([&](boost::context::fiber &&caller) {
    steps = 1;
    return std::move(caller);
  });
  fiber = std::move(fiber).resume();
  CHECK(steps == 1);
#endif
#if FEATURE_IOSTREAMS
  boost::iostreams::mapped_file_source mapped(std::string("power.txt"));
  CHECK(std::string(mapped.data(), mapped.size()) == power);
#endif
#if FEATURE_JSON
  CHECK(boost::json::serialize(boost::json::parse(R"({ "a": [1, true] })")) == R"({"a":[1,true]})");
#endif
#if FEATURE_RANDOM
  boost::random::random_device device;
  CHECK(device() != device() || device() != device());
#endif
#if FEATURE_SERIALIZATION
  std::stringstream stored;
  std::string restored;
  boost::archive::text_oarchive(stored) << power;
  boost::archive::text_iarchive(stored) >> restored;
  CHECK(restored == power);
#endif
#if FEATURE_THREAD
  int answer = 0;
  boost::thread([&] { answer = 42; }).join();
  CHECK(answer == 42);
#endif
#if FEATURE_URL
  CHECK(boost::urls::url_view("https://example.org:8443/a%20b").path() == "/a b");
#endif
}
