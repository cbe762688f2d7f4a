#!/usr/bin/env python3
"""A price-time matching engine that speaks bookcheck's protocol on stdin and stdout.

    bookcheck run --engine "python3 engine.py"

It needs Python 3.8 and nothing else. Copy it, keep `main`, and put your own engine behind `Engine`.
"""

import dataclasses
import json
import sys
from decimal import Decimal
from typing import Optional

HELLO = {
    "protocol": 1,
    "engine": "python-example",
    "version": "1.0.0",
    "rulebooks": ["price-time"],
    # Every engine takes day limit orders and cancels. bookcheck sends the rest only if it is listed here.
    "features": ["market", "ioc", "fok", "replace", "post-only", "validation", "book"],
    "settings": {"replacePriority": "keep-on-decrease", "postOnlyReplace": "cancel"},
}
MAX_QTY = 999_999
OPPOSITE = {"buy": "sell", "sell": "buy"}


@dataclasses.dataclass(eq=False)
class Order:
    id: str
    symbol: str
    side: str
    is_market: bool
    price: Optional[Decimal]  # Never a float, which cannot hold 10.10.
    tif: str
    post_only: bool
    total: int  # Filled and open shares together.
    open: int

    @property
    def may_rest(self):
        return not self.is_market and self.tif == "day"

    def reaches(self, price):
        if self.is_market:
            return True
        return self.price >= price if self.side == "buy" else self.price <= price

    def problem(self):
        """Why the order must be rejected, or None."""
        if not 1 <= self.total <= MAX_QTY:
            return "quantity out of range"
        if self.is_market and self.price is not None:
            return "a market order has no price"
        if not self.is_market and (self.price is None or self.price <= 0):
            return "a limit order needs a price above zero"
        if self.post_only and not self.may_rest:
            return "a post-only order must be able to rest"
        return None


def rejected(order_id, reason):
    return [{"type": "rejected", "id": order_id, "reason": reason}]


def cancelled(order):
    return [{"type": "cancelled", "id": order.id, "qty": order.open}]


class Engine:
    """One session. Each event's method returns its reports."""

    def __init__(self, securities):
        # The resting orders of each symbol and side, in priority order.
        self.queues = {(security["symbol"], side): [] for security in securities for side in OPPOSITE}
        self.resting = {}
        self.used_ids = set()

    def apply(self, event):
        handlers = {"order": self.order, "cancel": self.cancel, "replace": self.replace}
        # Quotes, sales and the clock mean nothing to a plain order book.
        return handlers[event["type"]](event) if event["type"] in handlers else []

    def order(self, event):
        order = Order(
            id=event["id"],
            symbol=event["symbol"],
            side="buy" if event["side"] == "buy" else "sell",  # Short sales are sells.
            is_market=event.get("kind") == "market",
            price=Decimal(event["price"]) if "price" in event else None,
            tif=event.get("tif", "day"),
            post_only=event.get("postOnly", False),
            total=event["qty"],
            open=event["qty"],
        )
        problem = order.problem()
        if order.id in self.used_ids:
            problem = "id already used"
        self.used_ids.add(order.id)  # Even a rejected order uses up its id.
        if problem:
            return rejected(order.id, problem)
        return [{"type": "accepted", "id": order.id}] + self.arrive(order)

    def cancel(self, event):
        order = self.resting.get(event["id"])
        if order is None:
            return rejected(event["id"], "no such open order")
        self.remove(order)
        return cancelled(order)

    def replace(self, event):
        old = self.resting.get(event["id"])
        if old is None:
            return rejected(event["id"], "no such open order")
        # `qty` is the new total, so the open size moves by the difference.
        total = event.get("qty", old.total)
        price = Decimal(event["price"]) if "price" in event else old.price
        new = dataclasses.replace(old, price=price, total=total, open=old.open + total - old.total)
        if new.problem():
            return rejected(old.id, new.problem())

        reports = [{"type": "replaced", "id": old.id}]
        if new.open <= 0:
            self.remove(old)
            return reports + cancelled(old)
        if new.price == old.price and new.total <= old.total:  # It keeps its place.
            old.total, old.open = new.total, new.open
            return reports
        self.remove(old)
        return reports + self.arrive(new)

    def arrive(self, order):
        """Trades what it can, then rests or cancels what is left."""
        makers = self.makers_for(order)
        if order.post_only and makers:
            return cancelled(order)
        if order.tif == "fok" and sum(maker.open for maker in makers) < order.open:
            return cancelled(order)

        reports = [self.trade(maker, order) for maker in makers]
        if order.open > 0 and order.may_rest:
            self.rest(order)
        elif order.open > 0:
            reports += cancelled(order)
        return reports

    def makers_for(self, order):
        """The resting orders that it would trade with, best first."""
        makers, wanted = [], order.open
        for maker in self.queues[order.symbol, OPPOSITE[order.side]]:
            if wanted <= 0 or not order.reaches(maker.price):
                break
            makers.append(maker)
            wanted -= maker.open
        return makers

    def trade(self, maker, taker):
        qty = min(maker.open, taker.open)
        maker.open -= qty
        taker.open -= qty
        if maker.open == 0:
            self.remove(maker)
        return {"type": "trade", "maker": maker.id, "taker": taker.id, "price": f"{maker.price:f}", "qty": qty}

    def rest(self, order):
        queue = self.queues[order.symbol, order.side]
        queue.append(order)
        # The sort is stable, so at one price the earlier order stays ahead.
        queue.sort(key=lambda resting: resting.price, reverse=order.side == "buy")
        self.resting[order.id] = order

    def remove(self, order):
        self.queues[order.symbol, order.side].remove(order)
        del self.resting[order.id]

    def book(self):
        return [
            {
                "id": order.id,
                "symbol": order.symbol,
                "side": order.side,
                "qty": order.open,
                "price": f"{order.price:f}",
                "displayPrice": f"{order.price:f}",
                "displayQty": order.open,
            }
            for queue in self.queues.values()
            for order in queue
        ]


def main():
    """Answers each line with one line. Anything else, such as a log, must go to stderr."""
    engine = None
    for line in sys.stdin.buffer:
        request = json.loads(line)
        if request["type"] == "hello":
            reply = HELLO
        elif request["type"] == "start":
            engine = Engine(request["securities"])
            reply = {"reports": []}
        else:
            reply = {"reports": engine.apply(request)}
            if request.get("book"):
                reply["book"] = engine.book()
        # Without the flush, the reply would sit in a buffer while bookcheck waits for it.
        print(json.dumps({"seq": request["seq"], **reply}), flush=True)


if __name__ == "__main__":
    main()
