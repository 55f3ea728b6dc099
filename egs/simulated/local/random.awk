# Park and Miller's generator. Its products are exact in doubles, so every awk draws alike.
function seed_random(number, text, i, characters) {
  characters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
  random_state = number % 2147483646 + 1
  for (i = 1; i <= length(text); i++) {
    uniform()
    random_state = (random_state + index(characters, substr(text, i, 1))) % 2147483646 + 1
  }
  for (i = 0; i < 8; i++) uniform()
}

function uniform() {
  random_state = random_state * 48271 % 2147483647
  return random_state / 2147483647
}

function between(least, most) { return least + (most - least) * uniform() }

function chance(probability) { return uniform() < probability }

# One of the fields of a list.
function pick(list, items, count) {
  count = split(list, items)
  return items[1 + int(uniform() * count)]
}

function shuffle(items, count, i, j, kept) {
  for (i = count; i > 1; i--) {
    j = 1 + int(uniform() * i)
    kept = items[i]
    items[i] = items[j]
    items[j] = kept
  }
}
