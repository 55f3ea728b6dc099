# Writes 16-bit mono samples, one a line, as a version 2 shorten stream with no prediction. For gawk.
function put_bit(bit) {
  byte = 2 * byte + bit
  if (++bits % 8) return
  printf "%c", byte
  byte = 0
}

# A Rice code: the high part in unary, then the k low bits.
function put_rice(value, k,    i) {
  for (i = int(value / 2 ^ k); i > 0; i--) put_bit(0)
  put_bit(1)
  while (k-- > 0) put_bit(int(value / 2 ^ k) % 2)
}

function put_number(value) {
  put_rice(9, 2)
  put_rice(value, 9)
}

function put_block(    i) {
  if (filled < 256) {
    put_rice(5, 2) # a new block size
    put_number(filled)
  }
  put_rice(0, 2) # samples as they are
  put_rice(11, 3)
  for (i = 0; i < filled; i++) put_rice(block[i] < 0 ? -2 * block[i] - 1 : 2 * block[i], 12)
  filled = 0
}

BEGIN {
  printf "ajkg%c", 2
  # Signed little-endian, one channel, the block size, and no predictor, means or bytes to skip.
  split("5 1 256 0 0 0", header, " ")
  for (field = 1; field <= 6; field++) put_number(header[field])
}

{ block[filled++] = $1 + 0 }

filled == 256 { put_block() }

END {
  if (filled) put_block()
  put_rice(4, 2) # the end
  while (bits % 32) put_bit(0)
}
