// A toy price-time order book for one symbol. It stands in for your engine: delete it once adapter.mjs calls yours.
// Prices are whole millionths of a dollar.

export class OrderBook {
  /** Resting orders, the best first. */
  bids = [];
  asks = [];

  /** Matches an order and rests what is left, unless it is immediate-or-cancel. */
  submit({ id, isBuy, price, size, immediate }) {
    const [own, other] = isBuy ? [this.bids, this.asks] : [this.asks, this.bids];
    const reaches = (resting) => (isBuy ? price >= resting.price : price <= resting.price);
    const fills = [];
    while (size > 0 && other.length > 0 && reaches(other[0])) {
      const maker = other[0];
      const filled = Math.min(size, maker.size);
      fills.push({ makerId: maker.id, price: maker.price, size: filled });
      size -= filled;
      maker.size -= filled;
      if (maker.size === 0) other.shift();
    }
    if (immediate) return { fills, expired: size };
    if (size > 0) {
      const firstWorse = own.findIndex((resting) => (isBuy ? resting.price < price : resting.price > price));
      own.splice(firstWorse < 0 ? own.length : firstWorse, 0, { id, price, size });
    }
    return { fills, expired: 0 };
  }

  /** Gives the order that was removed, if there was one. */
  cancel(id) {
    for (const side of [this.bids, this.asks]) {
      const index = side.findIndex((resting) => resting.id === id);
      if (index >= 0) return side.splice(index, 1)[0];
    }
  }
}
