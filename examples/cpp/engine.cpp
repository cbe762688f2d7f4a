// Connects a C++ matching engine to bookcheck, over stdin and stdout. It needs C++17 and nothing else.
//
//     g++ -std=c++17 -O2 -o engine engine.cpp
//     npx bookcheck run --engine ./engine
//
// The namespace `bookcheck` is the protocol, and needs no change. Below it, replace ToyEngine with a class that calls
// your engine, and list what that engine has in HELLO. The fields are described in bookcheck's docs/protocol.md.

#include <algorithm>
#include <cstdint>
#include <iostream>
#include <list>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace bookcheck {

using Qty = std::int64_t;
// Whole millionths of a dollar. Never a double, which cannot hold 10.10.
using Price = std::int64_t;
constexpr Price DOLLAR = 1000000;

inline Price parsePrice(const std::string& text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  std::string fraction = point < text.size() ? text.substr(point + 1) : "";
  fraction.resize(6, '0');
  return std::stoll(text.substr(0, point) + fraction);
}

inline std::string formatPrice(Price price) {
  const Price size = price < 0 ? -price : price;
  return (price < 0 ? "-" : "") + std::to_string(size / DOLLAR) + "." + std::to_string(DOLLAR + size % DOLLAR).substr(1);
}

// A JSON value. A field that is absent reads as null.
struct Json {
  bool isNull = true;
  std::string scalar;             // A string's content, or a number or flag as it was written.
  std::vector<Json> items;        // An array's items, or an object's values.
  std::vector<std::string> keys;  // An object's keys.

  const Json& operator[](std::string_view key) const {
    static const Json absent;
    const auto found = std::find(keys.begin(), keys.end(), key);
    return found == keys.end() ? absent : items[static_cast<std::size_t>(found - keys.begin())];
  }
  std::string text(const std::string& otherwise = "") const { return isNull ? otherwise : scalar; }
  bool flag() const { return scalar == "true"; }
  std::optional<std::int64_t> integer() const {
    return isNull ? std::nullopt : std::optional<std::int64_t>(std::stoll(scalar));
  }
  std::optional<Price> price() const { return isNull ? std::nullopt : std::optional<Price>(parsePrice(scalar)); }
};

class JsonReader {
 public:
  explicit JsonReader(std::string_view text) : rest(text) {}

  Json value() {
    Json json;
    json.isNull = false;
    if (skip('{')) {
      if (skip('}')) return json;
      do {
        expect('"');
        json.keys.push_back(string());
        expect(':');
        json.items.push_back(value());
      } while (skip(','));
      expect('}');
    } else if (skip('[')) {
      if (skip(']')) return json;
      do {
        json.items.push_back(value());
      } while (skip(','));
      expect(']');
    } else if (skip('"')) {
      json.scalar = string();
    } else {
      json.scalar = take(std::min(rest.find_first_of(",]} \t\r"), rest.size()));
      json.isNull = json.scalar == "null";
    }
    return json;
  }

 private:
  std::string_view rest;

  std::string_view take(std::size_t count) {
    if (count > rest.size()) throw std::runtime_error("the JSON ends too soon");
    const std::string_view taken = rest.substr(0, count);
    rest.remove_prefix(count);
    return taken;
  }

  bool skip(char wanted) {
    take(std::min(rest.find_first_not_of(" \t\r"), rest.size()));
    if (rest.empty() || rest.front() != wanted) return false;
    take(1);
    return true;
  }

  void expect(char wanted) {
    if (!skip(wanted)) throw std::runtime_error(std::string("the JSON lacks a ") + wanted);
  }

  std::string string() {
    constexpr std::string_view escapes = "bfnrt", meanings = "\b\f\n\r\t";
    std::string text;
    for (char next = take(1)[0]; next != '"'; next = take(1)[0]) {
      if (next != '\\') text += next;
      else if ((next = take(1)[0]) == 'u') text += utf8(codePoint());
      else text += escapes.find(next) == escapes.npos ? next : meanings[escapes.find(next)];
    }
    return text;
  }

  unsigned long codePoint() {
    const auto unit = [this] { return std::stoul(std::string(take(4)), nullptr, 16); };
    const unsigned long first = unit();
    if (first < 0xD800 || first > 0xDBFF || rest.substr(0, 2) != "\\u") return first;
    take(2);
    return 0x10000 + ((first - 0xD800) << 10) + (unit() - 0xDC00);
  }

  static std::string utf8(unsigned long point) {
    constexpr unsigned long leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    std::string bytes(1, static_cast<char>(leads[more] | (point >> (6 * more))));
    while (more-- > 0) bytes += static_cast<char>(0x80 | ((point >> (6 * more)) & 0x3F));
    return bytes;
  }
};

inline std::string quote(const std::string& text) {
  std::string json = "\"";
  for (const char next : text) {
    if (next == '"' || next == '\\') json += {'\\', next};
    else if (static_cast<unsigned char>(next) >= 0x20) json += next;
    else json += {'\\', 'u', '0', '0', "01"[next >> 4], "0123456789abcdef"[next & 15]};
  }
  return json + '"';
}

// A new order. Its other terms are in `event`, as in event["minQty"].integer().
struct Order {
  explicit Order(const Json& json) : event(json) {}
  const Json& event;
  std::string id = event["id"].text();
  std::string symbol = event["symbol"].text();
  bool isBuy = event["side"].text() == "buy";  // Short sales are sells.
  Qty qty = event["qty"].integer().value();
  std::optional<Price> price = event["price"].price();  // A market order has none.
  std::string kind = event["kind"].text("limit");
  std::string tif = event["tif"].text("day");
  bool postOnly = event["postOnly"].flag();
  bool hidden = event["hidden"].flag();
  std::optional<Qty> maxFloor = event["maxFloor"].integer();
  std::optional<Price> stopPrice = event["stopPrice"].price();
};

// A change to an order. What is absent stays as it was.
struct Replace {
  explicit Replace(const Json& json) : event(json) {}
  const Json& event;
  std::string id = event["id"].text();
  std::optional<Qty> qty = event["qty"].integer();  // The new total, with the shares that have filled.
  std::optional<Price> price = event["price"].price();
};

// A JSON array of objects, being written.
class Objects {
 public:
  void add(const std::string& fields) { items += (items.empty() ? "{" : ",{") + fields + "}"; }
  std::string json() const { return "[" + items + "]"; }

 private:
  std::string items;
};

// What an event caused.
struct Reports : Objects {
  void accepted(const std::string& id) { add(about("accepted", id)); }
  void replaced(const std::string& id) { add(about("replaced", id)); }
  void rejected(const std::string& id, const std::string& reason) {
    add(about("rejected", id) + ",\"reason\":" + quote(reason));
  }
  void cancelled(const std::string& id, Qty qty) { add(about("cancelled", id) + ",\"qty\":" + std::to_string(qty)); }
  void routed(const std::string& id, Qty qty) { add(about("routed", id) + ",\"qty\":" + std::to_string(qty)); }
  void trade(const std::string& maker, const std::string& taker, Price price, Qty qty) {
    add("\"type\":\"trade\",\"maker\":" + quote(maker) + ",\"taker\":" + quote(taker) +
        ",\"price\":" + quote(formatPrice(price)) + ",\"qty\":" + std::to_string(qty));
  }

 private:
  static std::string about(const std::string& type, const std::string& id) {
    return "\"type\":" + quote(type) + ",\"id\":" + quote(id);
  }
};

// The resting orders, in priority order within each symbol and side.
struct Book : Objects {
  // `displayQty` is 0 for a hidden order. Give `displayPrice` only if the order is shown away from its ranked price.
  void row(const std::string& id, const std::string& symbol, bool isBuy, Price price, Qty open, Qty displayQty,
           std::optional<Price> displayPrice = std::nullopt) {
    add("\"id\":" + quote(id) + ",\"symbol\":" + quote(symbol) + ",\"side\":" + quote(isBuy ? "buy" : "sell") +
        ",\"price\":" + quote(formatPrice(price)) + ",\"qty\":" + std::to_string(open) +
        ",\"displayQty\":" + std::to_string(displayQty) +
        ",\"displayPrice\":" + (displayQty > 0 ? quote(formatPrice(displayPrice.value_or(price))) : "null"));
  }
};

// What the glue implements. It translates and never repairs: report what the engine did, and read its own book.
class Engine {
 public:
  virtual ~Engine() = default;
  // Drops all state, used ids included. The symbols are in request["securities"].items.
  virtual void start(const Json& request) = 0;
  virtual void order(const Order& order, Reports& reports) = 0;
  virtual void cancel(const std::string& id, Reports& reports) = 0;
  // Called only if HELLO lists the feature `replace` or `reduce`.
  virtual void replace(const Replace& change, Reports& reports) { reports.rejected(change.id, "not supported"); }
  // Quotes, sales, halts and the clock, none of which is sent under `price-time`.
  virtual void other(const Json&, Reports&) {}
  // Called only if HELLO lists the feature `book`.
  virtual void book(Book&) {}
};

// The fields of the reply to a request, other than `seq`.
inline std::string answer(const Json& request, const std::string& hello, Engine& engine) {
  const std::string type = request["type"].text();
  if (type == "hello") return "\"protocol\":1," + hello;
  Reports reports;
  if (type == "start") engine.start(request);
  else if (type == "order") engine.order(Order(request), reports);
  else if (type == "cancel") engine.cancel(request["id"].text(), reports);
  else if (type == "replace") engine.replace(Replace(request), reports);
  else engine.other(request, reports);
  if (!request["book"].flag()) return "\"reports\":" + reports.json();
  Book book;
  engine.book(book);
  return "\"reports\":" + reports.json() + ",\"book\":" + book.json();
}

// Answers each line of stdin with one line of stdout, and gives the exit code. Logs must go to stderr.
inline int serve(std::string hello, Engine& engine) {
  std::replace(hello.begin(), hello.end(), '\n', ' ');
  std::ios::sync_with_stdio(false);
  for (std::string line; std::getline(std::cin, line);) {
    try {
      const Json request = JsonReader(line).value();
      if (request["seq"].isNull) throw std::runtime_error("this is not a request");
      const std::string fields = answer(request, hello, engine);
      std::cout << "{\"seq\":" << request["seq"].text() << ',' << fields << "}\n" << std::flush;
    } catch (const std::exception& error) {
      std::cerr << error.what() << ", at: " << line << '\n';
      return 1;
    }
  }
  return 0;
}

}  // namespace bookcheck

// ---- Your part begins here. ----

using bookcheck::Price;
using bookcheck::Qty;
using bookcheck::Reports;

// Every engine takes day limit orders and cancels. bookcheck sends the rest only if it is listed in "features".
const char* const HELLO = R"(
  "engine": "cpp-starter",
  "version": "0.1.0",
  "rulebooks": ["price-time"],
  "features": ["market", "ioc", "replace", "book"]
)";

// A price-time order book that stands in for your engine.
class ToyEngine : public bookcheck::Engine {
 public:
  void start(const bookcheck::Json&) override {
    sides.clear();
    resting.clear();
  }

  void order(const bookcheck::Order& order, Reports& reports) override {
    reports.accepted(order.id);
    arrive({order.id, order.symbol, order.isBuy, order.price, order.qty, order.qty}, order.tif == "day", reports);
  }

  void cancel(const std::string& id, Reports& reports) override {
    if (resting.count(id) == 0) return reports.rejected(id, "no such open order");
    reports.cancelled(id, remove(id).open);
  }

  void replace(const bookcheck::Replace& change, Reports& reports) override {
    if (resting.count(change.id) == 0) return reports.rejected(change.id, "no such open order");
    Entry& old = *resting.at(change.id);
    Entry next = old;
    next.price = change.price ? change.price : old.price;
    next.total = change.qty.value_or(old.total);
    next.open += next.total - old.total;
    if (next.open <= 0) return cancel(change.id, reports);
    reports.replaced(change.id);
    if (next.price == old.price && next.total <= old.total) {
      old = next;  // It keeps its place.
    } else {
      remove(change.id);
      arrive(next, true, reports);
    }
  }

  void book(bookcheck::Book& book) override {
    for (const auto& side : sides)
      for (const auto& level : side.second)
        for (const Entry& entry : level.second)
          book.row(entry.id, entry.symbol, entry.isBuy, *entry.price, entry.open, entry.open);
  }

 private:
  struct Entry {
    std::string id, symbol;
    bool isBuy;
    std::optional<Price> price;
    Qty total, open;
    // The better price has the lower rank, on either side.
    Price rank() const { return isBuy ? -*price : *price; }
  };
  using Levels = std::map<Price, std::list<Entry>>;
  std::map<std::pair<std::string, bool>, Levels> sides;
  std::unordered_map<std::string, std::list<Entry>::iterator> resting;

  void arrive(Entry taker, bool isDay, Reports& reports) {
    Levels& contra = sides[{taker.symbol, !taker.isBuy}];
    while (taker.open > 0 && !contra.empty() && (!taker.price || contra.begin()->first <= -taker.rank())) {
      Entry& maker = contra.begin()->second.front();
      const Qty qty = std::min(maker.open, taker.open);
      reports.trade(maker.id, taker.id, *maker.price, qty);
      taker.open -= qty;
      if ((maker.open -= qty) == 0) remove(maker.id);
    }
    if (taker.open == 0) return;
    if (!isDay || !taker.price) return reports.cancelled(taker.id, taker.open);
    std::list<Entry>& queue = sides[{taker.symbol, taker.isBuy}][taker.rank()];
    resting[taker.id] = queue.insert(queue.end(), taker);
  }

  Entry remove(const std::string& id) {
    const auto place = resting.at(id);
    const Entry entry = *place;
    Levels& levels = sides[{entry.symbol, entry.isBuy}];
    levels[entry.rank()].erase(place);
    if (levels[entry.rank()].empty()) levels.erase(entry.rank());
    resting.erase(entry.id);
    return entry;
  }
};

int main() {
  ToyEngine engine;
  return bookcheck::serve(HELLO, engine);
}
