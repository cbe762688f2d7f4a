// Connects a Java matching engine to bookcheck, over stdin and stdout. It needs Java 11 and nothing else.
//
//     javac -d classes Main.java
//     npx bookcheck run --engine "java -cp classes Main"
//
// Replace ToyEngine with a class that calls your engine, and list what that engine has in HELLO. The rest of the file
// is the protocol, and needs no change. The fields are described in bookcheck's docs/protocol.md.

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;

public final class Main {
  /** Every engine takes day limit orders and cancels. bookcheck sends the rest only if it is listed in "features". */
  static final Map<String, Object> HELLO = Map.of(
      "engine", "java-starter",
      "version", "0.1.0",
      "rulebooks", List.of("price-time"),
      "features", List.of("market", "ioc", "replace", "book"));

  public static void main(String[] args) throws IOException {
    Protocol.serve(HELLO, new ToyEngine());
  }
}

/** A price-time order book that stands in for your engine. */
final class ToyEngine implements Engine {
  private static final class Entry {
    String id;
    String symbol;
    boolean isBuy;
    Long price;
    long total;
    long open;

    /** The better price has the lower rank, on either side. */
    long rank() {
      return isBuy ? -price : price;
    }
  }

  private final Map<String, TreeMap<Long, Set<Entry>>> sides = new HashMap<>();
  private final Map<String, Entry> resting = new HashMap<>();

  @Override
  public void start(Json request) {
    sides.clear();
    resting.clear();
  }

  @Override
  public void order(Order order, Reports reports) {
    Entry entry = new Entry();
    entry.id = order.id;
    entry.symbol = order.symbol;
    entry.isBuy = order.isBuy;
    entry.price = order.price;
    entry.total = entry.open = order.qty;
    reports.accepted(order.id);
    arrive(entry, order.tif.equals("day"), reports);
  }

  @Override
  public void cancel(String id, Reports reports) {
    Entry entry = resting.get(id);
    if (entry == null) {
      reports.rejected(id, "no such open order");
      return;
    }
    remove(entry);
    reports.cancelled(id, entry.open);
  }

  @Override
  public void replace(Replace change, Reports reports) {
    Entry entry = resting.get(change.id);
    if (entry == null) {
      reports.rejected(change.id, "no such open order");
      return;
    }
    long price = change.price == null ? entry.price : change.price;
    long more = change.qty == null ? 0 : change.qty - entry.total;
    if (entry.open + more <= 0) {
      cancel(change.id, reports);
      return;
    }
    reports.replaced(change.id);
    entry.total += more;
    entry.open += more;
    if (price == entry.price && more <= 0) return; // It keeps its place.
    remove(entry);
    entry.price = price;
    arrive(entry, true, reports);
  }

  @Override
  public void book(Book book) {
    for (var levels : sides.values())
      for (var queue : levels.values())
        for (Entry entry : queue) book.row(entry.id, entry.symbol, entry.isBuy, entry.price, entry.open, entry.open);
  }

  private TreeMap<Long, Set<Entry>> levels(String symbol, boolean isBuy) {
    return sides.computeIfAbsent(isBuy + symbol, key -> new TreeMap<>());
  }

  private void arrive(Entry taker, boolean isDay, Reports reports) {
    var contra = levels(taker.symbol, !taker.isBuy);
    while (taker.open > 0 && !contra.isEmpty() && (taker.price == null || contra.firstKey() <= -taker.rank())) {
      Entry maker = contra.firstEntry().getValue().iterator().next();
      long qty = Math.min(maker.open, taker.open);
      reports.trade(maker.id, taker.id, maker.price, qty);
      taker.open -= qty;
      maker.open -= qty;
      if (maker.open == 0) remove(maker);
    }
    if (taker.open == 0) return;
    if (!isDay || taker.price == null) {
      reports.cancelled(taker.id, taker.open);
      return;
    }
    levels(taker.symbol, taker.isBuy).computeIfAbsent(taker.rank(), rank -> new LinkedHashSet<>()).add(taker);
    resting.put(taker.id, taker);
  }

  private void remove(Entry entry) {
    var levels = levels(entry.symbol, entry.isBuy);
    levels.get(entry.rank()).remove(entry);
    if (levels.get(entry.rank()).isEmpty()) levels.remove(entry.rank());
    resting.remove(entry.id);
  }
}

// ---- Your part ends here. Prices are whole millionths of a dollar, and never doubles, which cannot hold 10.10. ----

/** What the glue implements. It translates and never repairs: report what the engine did, and read its own book. */
interface Engine {
  /** Drops all state, used ids included. The symbols are in request.get("securities").items(). */
  void start(Json request);

  void order(Order order, Reports reports);

  void cancel(String id, Reports reports);

  /** Called only if HELLO lists the feature `replace` or `reduce`. */
  default void replace(Replace change, Reports reports) {
    reports.rejected(change.id, "not supported");
  }

  /** Quotes, sales, halts and the clock, none of which is sent under `price-time`. */
  default void other(Json event, Reports reports) {}

  /** Called only if HELLO lists the feature `book`. */
  default void book(Book book) {}
}

/** A new order. An absent price or size is null. Its other terms are in `event`, as in event.get("minQty").integer(). */
final class Order {
  final Json event;
  final String id, symbol, kind, tif;
  final boolean isBuy, postOnly, hidden;
  final long qty;
  final Long price, stopPrice, maxFloor;

  Order(Json event) {
    this.event = event;
    id = event.get("id").text("");
    symbol = event.get("symbol").text("");
    kind = event.get("kind").text("limit");
    tif = event.get("tif").text("day");
    isBuy = event.get("side").text("").equals("buy"); // Short sales are sells.
    postOnly = event.get("postOnly").flag();
    hidden = event.get("hidden").flag();
    qty = event.get("qty").integer();
    price = event.get("price").price();
    stopPrice = event.get("stopPrice").price();
    maxFloor = event.get("maxFloor").integer();
  }
}

/** A change to an order. What is null stays as it was. */
final class Replace {
  final Json event;
  final String id;
  /** The new total, with the shares that have filled. */
  final Long qty;
  final Long price;

  Replace(Json event) {
    this.event = event;
    id = event.get("id").text("");
    qty = event.get("qty").integer();
    price = event.get("price").price();
  }
}

/** What an event caused. */
final class Reports {
  final List<Map<String, Object>> items = new ArrayList<>();

  void accepted(String id) {
    items.add(Map.of("type", "accepted", "id", id));
  }

  void replaced(String id) {
    items.add(Map.of("type", "replaced", "id", id));
  }

  void rejected(String id, String reason) {
    items.add(Map.of("type", "rejected", "id", id, "reason", String.valueOf(reason)));
  }

  void cancelled(String id, long qty) {
    items.add(Map.of("type", "cancelled", "id", id, "qty", qty));
  }

  void routed(String id, long qty) {
    items.add(Map.of("type", "routed", "id", id, "qty", qty));
  }

  void trade(String maker, String taker, long price, long qty) {
    items.add(Map.of("type", "trade", "maker", maker, "taker", taker, "price", Json.decimal(price), "qty", qty));
  }
}

/** The resting orders, in priority order within each symbol and side. */
final class Book {
  final List<Map<String, Object>> items = new ArrayList<>();

  /** `displayQty` is 0 for a hidden order. */
  void row(String id, String symbol, boolean isBuy, long price, long open, long displayQty) {
    row(id, symbol, isBuy, price, open, displayQty, price);
  }

  /** For an order that is shown away from its ranked price. */
  void row(String id, String symbol, boolean isBuy, long price, long open, long displayQty, long displayPrice) {
    var row = new HashMap<String, Object>(Map.of("id", id, "symbol", symbol, "side", isBuy ? "buy" : "sell"));
    row.putAll(Map.of("price", Json.decimal(price), "qty", open, "displayQty", displayQty));
    row.put("displayPrice", displayQty > 0 ? Json.decimal(displayPrice) : null);
    items.add(row);
  }
}

final class Protocol {
  /** Answers each line of stdin with one line of stdout. Whatever the engine prints goes to stderr. */
  static void serve(Map<String, Object> hello, Engine engine) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Writer out = new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
    System.setOut(System.err);
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      try {
        out.write(Json.write(answer(new Json(new JsonReader(line).value()), hello, engine)) + "\n");
        out.flush();
      } catch (RuntimeException error) {
        error.printStackTrace();
        System.err.println(error.getMessage() + ", at: " + line);
        System.exit(1);
      }
    }
    System.exit(0); // The engine's own threads must not keep the process alive.
  }

  private static Map<String, Object> answer(Json request, Map<String, Object> hello, Engine engine) {
    Long seq = request.get("seq").integer();
    if (seq == null) throw new IllegalArgumentException("this is not a request");
    var reply = new HashMap<String, Object>(Map.of("seq", seq));
    String type = request.get("type").text("");
    if (type.equals("hello")) {
      reply.put("protocol", 1);
      reply.putAll(hello);
      return reply;
    }
    Reports reports = new Reports();
    if (type.equals("start")) engine.start(request);
    else if (type.equals("order")) engine.order(new Order(request), reports);
    else if (type.equals("cancel")) engine.cancel(request.get("id").text(""), reports);
    else if (type.equals("replace")) engine.replace(new Replace(request), reports);
    else engine.other(request, reports);
    reply.put("reports", reports.items);
    if (request.get("book").flag()) {
      Book book = new Book();
      engine.book(book);
      reply.put("book", book.items);
    }
    return reply;
  }
}

/** A JSON value. A field that is absent reads as null. */
final class Json {
  /** A Map, a List, null, or a String that holds a string's content or a number or flag as it was written. */
  private final Object value;

  Json(Object value) {
    this.value = value;
  }

  Json get(String key) {
    return new Json(value instanceof Map ? ((Map<?, ?>) value).get(key) : null);
  }

  List<Json> items() {
    List<Json> items = new ArrayList<>();
    if (value instanceof List) for (Object item : (List<?>) value) items.add(new Json(item));
    return items;
  }

  String text(String otherwise) {
    return value == null ? otherwise : value.toString();
  }

  boolean flag() {
    return "true".equals(value);
  }

  Long integer() {
    return value == null ? null : Long.valueOf(value.toString());
  }

  Long price() {
    return value == null ? null : new BigDecimal(value.toString()).movePointRight(6).longValueExact();
  }

  static String decimal(long price) {
    return BigDecimal.valueOf(price, 6).toPlainString();
  }

  static String write(Object value) {
    if (value instanceof Map) {
      StringJoiner fields = new StringJoiner(",", "{", "}");
      ((Map<?, ?>) value).forEach((key, field) -> fields.add(write(key) + ":" + write(field)));
      return fields.toString();
    }
    if (value instanceof List) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      for (Object item : (List<?>) value) items.add(write(item));
      return items.toString();
    }
    if (!(value instanceof String)) return String.valueOf(value);
    StringBuilder text = new StringBuilder("\"");
    for (char next : ((String) value).toCharArray()) {
      boolean plain = next >= ' ' && next <= '~' && next != '"' && next != '\\';
      if (plain) text.append(next);
      else text.append(String.format("\\u%04x", (int) next));
    }
    return text.append('"').toString();
  }
}

final class JsonReader {
  private final String source;
  private int at;

  JsonReader(String source) {
    this.source = source;
  }

  Object value() {
    if (skip('{')) {
      Map<String, Object> fields = new HashMap<>();
      if (skip('}')) return fields;
      do {
        expect('"');
        String key = string();
        expect(':');
        fields.put(key, value());
      } while (skip(','));
      expect('}');
      return fields;
    }
    if (skip('[')) {
      List<Object> items = new ArrayList<>();
      if (skip(']')) return items;
      do {
        items.add(value());
      } while (skip(','));
      expect(']');
      return items;
    }
    if (skip('"')) return string();
    int from = at;
    while (at < source.length() && ",]} \t".indexOf(source.charAt(at)) < 0) at++;
    String word = source.substring(from, at);
    return word.equals("null") ? null : word;
  }

  private char take() {
    if (at == source.length()) throw new IllegalArgumentException("the JSON ends too soon");
    return source.charAt(at++);
  }

  private boolean skip(char wanted) {
    while (at < source.length() && source.charAt(at) <= ' ') at++;
    boolean found = at < source.length() && source.charAt(at) == wanted;
    if (found) at++;
    return found;
  }

  private void expect(char wanted) {
    if (!skip(wanted)) throw new IllegalArgumentException("the JSON lacks a " + wanted);
  }

  private String string() {
    StringBuilder text = new StringBuilder();
    for (char next = take(); next != '"'; next = take()) text.append(next == '\\' ? escaped() : next);
    return text.toString();
  }

  private char escaped() {
    char letter = take();
    if (letter == 'u') return (char) Integer.parseInt("" + take() + take() + take() + take(), 16);
    int index = "bfnrt".indexOf(letter);
    return index < 0 ? letter : "\b\f\n\r\t".charAt(index);
  }
}
