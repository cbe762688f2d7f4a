//! Connects a Rust matching engine to bookcheck, over stdin and stdout. It needs Rust 1.63 and no crates.
//!
//!     rustc --edition 2021 -O -o engine engine.rs
//!     npx bookcheck run --engine ./engine
//!
//! Replace `ToyEngine` with a type that calls your engine, and list what that engine has in `HELLO`. The module
//! `bookcheck` is the protocol, and needs no change. The fields are described in bookcheck's docs/protocol.md.
//! In a Cargo project, this file can be src/bin/engine.rs.

use bookcheck::{Book, Engine, Json, Order, Price, Qty, Replace, Reports};
use std::collections::{BTreeMap, HashMap};

/// Every engine takes day limit orders and cancels. bookcheck sends the rest only if it is listed in "features".
const HELLO: &str = r#"
    "engine": "rust-starter",
    "version": "0.1.0",
    "rulebooks": ["price-time"],
    "features": ["market", "ioc", "replace", "book"]
"#;

fn main() {
    bookcheck::serve(HELLO, &mut ToyEngine::default());
}

#[derive(Clone)]
struct Entry {
    id: String,
    symbol: String,
    is_buy: bool,
    price: Option<Price>,
    total: Qty,
    open: Qty,
}

impl Entry {
    /// The better price has the lower rank, on either side. A market order outranks them all.
    fn rank(&self) -> Price {
        self.price.map_or(-Price::MAX, |price| if self.is_buy { -price } else { price })
    }
}

/// Symbol, whether it is a bid, rank and order of arrival: resting orders sort by these into priority order.
type Place = (String, bool, Price, u64);

/// A price-time order book that stands in for your engine.
#[derive(Default)]
struct ToyEngine {
    resting: BTreeMap<Place, Entry>,
    places: HashMap<String, Place>,
    arrivals: u64,
}

impl Engine for ToyEngine {
    fn start(&mut self, _request: &Json) {
        *self = Self::default();
    }

    fn order(&mut self, order: Order, reports: &mut Reports) {
        reports.accepted(order.id);
        let Order { is_buy, price, qty, .. } = order;
        let entry = Entry { id: order.id.into(), symbol: order.symbol.into(), is_buy, price, total: qty, open: qty };
        self.arrive(entry, order.tif == "day", reports);
    }

    fn cancel(&mut self, id: &str, reports: &mut Reports) {
        match self.remove(id) {
            Some(entry) => reports.cancelled(id, entry.open),
            None => reports.rejected(id, "no such open order"),
        }
    }

    fn replace(&mut self, change: Replace, reports: &mut Reports) {
        let old = match self.places.get(change.id).and_then(|place| self.resting.get_mut(place)) {
            Some(entry) => entry,
            None => return reports.rejected(change.id, "no such open order"),
        };
        let total = change.qty.unwrap_or(old.total);
        let new = Entry { price: change.price.or(old.price), total, open: old.open + total - old.total, ..old.clone() };
        if new.open <= 0 {
            return self.cancel(change.id, reports);
        }
        reports.replaced(change.id);
        if new.price == old.price && new.total <= old.total {
            *old = new; // It keeps its place.
        } else {
            self.remove(change.id);
            self.arrive(new, true, reports);
        }
    }

    fn book(&mut self, book: &mut Book) {
        for entry in self.resting.values() {
            let price = entry.price.expect("a resting order has a price");
            book.row(&entry.id, &entry.symbol, entry.is_buy, price, entry.open, Some((price, entry.open)));
        }
    }
}

impl ToyEngine {
    fn arrive(&mut self, mut taker: Entry, is_day: bool, reports: &mut Reports) {
        let contra = |rank, arrival| (taker.symbol.clone(), !taker.is_buy, rank, arrival);
        let in_reach = contra(Price::MIN, 0)..=contra(-taker.rank(), u64::MAX);
        while taker.open > 0 {
            let maker = match self.resting.range_mut(in_reach.clone()).next() {
                Some((_, maker)) => maker,
                None => break,
            };
            let qty = maker.open.min(taker.open);
            reports.trade(&maker.id, &taker.id, maker.price.expect("a resting order has a price"), qty);
            taker.open -= qty;
            maker.open -= qty;
            if maker.open == 0 {
                let id = maker.id.clone();
                self.remove(&id);
            }
        }
        if taker.open > 0 && is_day && taker.price.is_some() {
            self.arrivals += 1;
            let place = (taker.symbol.clone(), taker.is_buy, taker.rank(), self.arrivals);
            self.places.insert(taker.id.clone(), place.clone());
            self.resting.insert(place, taker);
        } else if taker.open > 0 {
            reports.cancelled(&taker.id, taker.open);
        }
    }

    fn remove(&mut self, id: &str) -> Option<Entry> {
        self.resting.remove(&self.places.remove(id)?)
    }
}

// ---- Your part ends here. ----

#[allow(dead_code)] // No engine uses every term and report.
mod bookcheck {
    use std::io::{self, BufRead, Write};

    pub type Qty = i64;
    /// Whole millionths of a dollar. Never a float, which cannot hold 10.10.
    pub type Price = i64;
    pub const DOLLAR: Price = 1_000_000;

    /// What the glue implements. It translates and never repairs: report what the engine did, and read its own book.
    pub trait Engine {
        /// Drops all state, used ids included. The symbols are in `request.get("securities").items()`.
        fn start(&mut self, request: &Json);
        fn order(&mut self, order: Order, reports: &mut Reports);
        fn cancel(&mut self, id: &str, reports: &mut Reports);
        /// Called only if `HELLO` lists the feature `replace` or `reduce`.
        fn replace(&mut self, change: Replace, reports: &mut Reports) {
            reports.rejected(change.id, "not supported");
        }
        /// Quotes, sales, halts and the clock, none of which is sent under `price-time`.
        fn other(&mut self, _event: &Json, _reports: &mut Reports) {}
        /// Called only if `HELLO` lists the feature `book`.
        fn book(&mut self, _book: &mut Book) {}
    }

    /// A new order. Its other terms are in `event`, as in `event.get("minQty").integer()`.
    pub struct Order<'a> {
        pub event: &'a Json,
        pub id: &'a str,
        pub symbol: &'a str,
        /// Short sales are sells.
        pub is_buy: bool,
        pub qty: Qty,
        /// A market order has none.
        pub price: Option<Price>,
        pub kind: &'a str,
        pub tif: &'a str,
        pub post_only: bool,
        pub hidden: bool,
        pub max_floor: Option<Qty>,
        pub stop_price: Option<Price>,
    }

    /// A change to an order. What is `None` stays as it was.
    pub struct Replace<'a> {
        pub event: &'a Json,
        pub id: &'a str,
        /// The new total, with the shares that have filled.
        pub qty: Option<Qty>,
        pub price: Option<Price>,
    }

    /// What an event caused.
    #[derive(Default)]
    pub struct Reports(Vec<String>);

    impl Reports {
        pub fn accepted(&mut self, id: &str) {
            self.about("accepted", id, "");
        }
        pub fn replaced(&mut self, id: &str) {
            self.about("replaced", id, "");
        }
        pub fn rejected(&mut self, id: &str, reason: &str) {
            self.about("rejected", id, &format!(r#","reason":{}"#, quote(reason)));
        }
        pub fn cancelled(&mut self, id: &str, qty: Qty) {
            self.about("cancelled", id, &format!(r#","qty":{qty}"#));
        }
        pub fn routed(&mut self, id: &str, qty: Qty) {
            self.about("routed", id, &format!(r#","qty":{qty}"#));
        }
        pub fn trade(&mut self, maker: &str, taker: &str, price: Price, qty: Qty) {
            let (maker, taker, price) = (quote(maker), quote(taker), quote_price(price));
            self.add(format!(r#"{{"type":"trade","maker":{maker},"taker":{taker},"price":{price},"qty":{qty}}}"#));
        }
        /// Any other report, as a JSON object.
        pub fn add(&mut self, json: String) {
            self.0.push(json);
        }
        fn about(&mut self, kind: &str, id: &str, more: &str) {
            self.add(format!(r#"{{"type":"{kind}","id":{}{more}}}"#, quote(id)));
        }
    }

    /// The resting orders, in priority order within each symbol and side.
    #[derive(Default)]
    pub struct Book(Vec<String>);

    impl Book {
        /// `shown` is the price and size that are displayed, or `None` for a hidden order.
        pub fn row(&mut self, id: &str, symbol: &str, is_buy: bool, price: Price, open: Qty, shown: Option<(Price, Qty)>) {
            let (id, symbol, price) = (quote(id), quote(symbol), quote_price(price));
            let side = if is_buy { "buy" } else { "sell" };
            let (shown_price, shown_qty) = shown.map_or(("null".into(), 0), |(price, qty)| (quote_price(price), qty));
            let order = format!(r#""id":{id},"symbol":{symbol},"side":"{side}","price":{price},"qty":{open}"#);
            self.0.push(format!(r#"{{{order},"displayPrice":{shown_price},"displayQty":{shown_qty}}}"#));
        }
    }

    /// Answers each line of stdin with one line of stdout. Logs must go to stderr.
    pub fn serve(hello: &str, engine: &mut impl Engine) {
        let mut out = io::stdout().lock();
        for line in io::stdin().lock().lines() {
            let line = line.expect("stdin holds UTF-8");
            match Reader(&line).value().and_then(|request| answer(&request, hello, engine)) {
                Some(reply) => writeln!(out, "{reply}").and_then(|()| out.flush()).expect("stdout is open"),
                None => {
                    eprintln!("this is not a request, at: {line}");
                    std::process::exit(1);
                }
            }
        }
    }

    fn answer(event: &Json, hello: &str, engine: &mut impl Engine) -> Option<String> {
        let seq = event.get("seq").integer()?;
        let (id, qty, price) = (event.get("id").text(), event.get("qty").integer(), event.get("price").price());
        let mut reports = Reports::default();
        match event.get("type").text()? {
            "hello" => return Some(format!(r#"{{"seq":{seq},"protocol":1,{}}}"#, hello.replace('\n', " "))),
            "start" => engine.start(event),
            "order" => {
                let order = Order {
                    event,
                    id: id?,
                    symbol: event.get("symbol").text()?,
                    is_buy: event.get("side").text()? == "buy",
                    qty: qty?,
                    price,
                    kind: event.get("kind").text().unwrap_or("limit"),
                    tif: event.get("tif").text().unwrap_or("day"),
                    post_only: event.get("postOnly").flag(),
                    hidden: event.get("hidden").flag(),
                    max_floor: event.get("maxFloor").integer(),
                    stop_price: event.get("stopPrice").price(),
                };
                engine.order(order, &mut reports);
            }
            "cancel" => engine.cancel(id?, &mut reports),
            "replace" => engine.replace(Replace { event, id: id?, qty, price }, &mut reports),
            _ => engine.other(event, &mut reports),
        }
        let mut reply = format!(r#"{{"seq":{seq},"reports":[{}]"#, reports.0.join(","));
        if event.get("book").flag() {
            let mut book = Book::default();
            engine.book(&mut book);
            reply += &format!(r#","book":[{}]"#, book.0.join(","));
        }
        Some(reply + "}")
    }

    pub fn quote_price(price: Price) -> String {
        let sign = if price < 0 { "-" } else { "" };
        format!("\"{sign}{}.{:06}\"", price.abs() / DOLLAR, price.abs() % DOLLAR)
    }

    pub fn quote(text: &str) -> String {
        let mut json = String::from('"');
        for next in text.chars() {
            match next {
                '"' | '\\' | '\0'..='\x1f' => json += &format!("\\u{:04x}", next as u32),
                _ => json.push(next),
            }
        }
        json + "\""
    }

    /// A JSON value. A field that is absent reads as null.
    pub enum Json {
        Null,
        /// A string's content, or a number or flag as it was written.
        Scalar(String),
        Array(Vec<Json>),
        Object(Vec<(String, Json)>),
    }

    impl Json {
        pub fn get(&self, key: &str) -> &Json {
            match self {
                Json::Object(fields) => fields.iter().find(|field| field.0 == key).map_or(&Json::Null, |field| &field.1),
                _ => &Json::Null,
            }
        }
        pub fn items(&self) -> &[Json] {
            match self {
                Json::Array(items) => items,
                _ => &[],
            }
        }
        pub fn text(&self) -> Option<&str> {
            match self {
                Json::Scalar(text) => Some(text),
                _ => None,
            }
        }
        pub fn flag(&self) -> bool {
            self.text() == Some("true")
        }
        pub fn integer(&self) -> Option<i64> {
            self.text()?.parse().ok()
        }
        pub fn price(&self) -> Option<Price> {
            let text = self.text()?;
            let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
            format!("{whole}{fraction:0<6.6}").parse().ok()
        }
    }

    /// The text that is left to read. Its methods give `None` if that is not JSON.
    struct Reader<'a>(&'a str);

    impl<'a> Reader<'a> {
        fn value(&mut self) -> Option<Json> {
            if self.skip('{').is_some() {
                return self.list('}', Self::field).map(Json::Object);
            }
            if self.skip('[').is_some() {
                return self.list(']', Self::value).map(Json::Array);
            }
            if self.skip('"').is_some() {
                return self.string().map(Json::Scalar);
            }
            match self.take(self.0.find(|next| ",]} \t".contains(next))?)? {
                "null" => Some(Json::Null),
                word => Some(Json::Scalar(word.into())),
            }
        }

        fn field(&mut self) -> Option<(String, Json)> {
            self.skip('"')?;
            let key = self.string()?;
            self.skip(':')?;
            Some((key, self.value()?))
        }

        fn list<T>(&mut self, end: char, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
            let mut items = Vec::new();
            while self.skip(end).is_none() {
                if !items.is_empty() {
                    self.skip(',')?;
                }
                items.push(item(self)?);
            }
            Some(items)
        }

        fn string(&mut self) -> Option<String> {
            // In UTF-16, since JSON writes a character beyond U+FFFF as two escapes.
            let mut units: Vec<u16> = Vec::new();
            loop {
                units.extend(self.take(self.0.find(['"', '\\'])?)?.encode_utf16());
                if self.take(1)? == "\"" {
                    return Some(String::from_utf16_lossy(&units));
                }
                let letter = self.take(1)?;
                units.push(match "bfnrt".find(letter) {
                    Some(index) => b"\x08\x0c\n\r\t"[index].into(),
                    None if letter == "u" => u16::from_str_radix(self.take(4)?, 16).ok()?,
                    None => letter.as_bytes()[0].into(),
                });
            }
        }

        fn take(&mut self, bytes: usize) -> Option<&'a str> {
            let taken = self.0.get(..bytes)?;
            self.0 = &self.0[bytes..];
            Some(taken)
        }

        fn skip(&mut self, wanted: char) -> Option<()> {
            self.0 = self.0.trim_start();
            self.0 = self.0.strip_prefix(wanted)?;
            Some(())
        }
    }
}
