"""Writes made-up weekly sales of many products as CSV: python3 examples/sales.py PRODUCTS > sales.csv

A product's price elasticity is -0.8, -1.8 or -3, and own-label products are more often of the last kind. Each has its
own level, noise and persistent shocks. The last two weeks have a planned price, and no sales yet.
"""

import math
import random
import sys

WEEKS = 42
PLANNED = 2
RESPONSES = [(-0.8, 0.1), (-1.8, 0.3), (-3.0, 0.6)]


def main(products: int) -> None:
    draws = random.Random(1)
    print("product,week,own_label,price,promotion,sales")
    for product in range(1, products + 1):
        own_label = int(draws.random() < 0.3)
        elasticity, lift = draws.choices(RESPONSES, [1, 3, 6] if own_label else [5, 3, 2])[0]
        level, usual, noise = draws.gauss(5, 1), draws.uniform(1, 9), 0.2 * math.exp(draws.gauss(0, 0.3))
        shock = draws.gauss(0, noise * 1.25)
        for week in range(1, WEEKS + 1):
            promotion = int(draws.random() < 0.2)
            price = round(usual * math.exp(draws.gauss(0, 0.1) - 0.1 * promotion), 2)
            shock = 0.6 * shock + draws.gauss(0, noise)
            sales = math.exp(level + elasticity * math.log(price / usual) + lift * promotion + shock)
            known = f"{sales:.1f}" if week <= WEEKS - PLANNED else ""
            print(product, week, own_label, price, promotion, known, sep=",")


if __name__ == "__main__":
    main(int(sys.argv[1]))
