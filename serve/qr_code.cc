#include "qr_code.h"

#include <qrencode.h>

#include <array>
#include <memory>

#include "meant/base/error.h"

namespace meant::serve {

std::string QrCode(const std::string& text, bool with_colours) {
  // The light border that a reader needs, in modules.
  constexpr int kBorder = 4;
  constexpr std::array kByLightHalves{" ", "▀", "▄", "█"};
  const std::unique_ptr<QRcode, decltype(&QRcode_free)> code(
      QRcode_encodeString8bit(text.c_str(), /*version=*/0, QR_ECLEVEL_L), QRcode_free);
  if (!code) throw Error("the address is too long for a QR code");
  const int width = code->width;
  const auto is_light = [&](int x, int y) {
    return x < 0 || y < 0 || x >= width || y >= width || (code->data[y * width + x] & 1) == 0;
  };
  std::string lines;
  for (int y = -kBorder; y < width + kBorder; y += 2) {
    if (with_colours) lines += "\033[97;40m";
    for (int x = -kBorder; x < width + kBorder; ++x)
      lines += kByLightHalves[(is_light(x, y) ? 1 : 0) + (is_light(x, y + 1) ? 2 : 0)];
    lines += with_colours ? "\033[0m\n" : "\n";
  }
  return lines;
}

}  // namespace meant::serve
