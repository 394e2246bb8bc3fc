"""The kinds of sandbox problem. Each has one right method and one tempting wrong method.

In a template, `a` > `b` are the numbers that matter and `n` is a label that does not.
"""

import math
from collections.abc import Callable
from typing import NamedTuple


class Method(NamedTuple):
    reasoning: str
    apply: Callable[[int, int], int]


class Kind(NamedTuple):
    subject: str
    method: str
    mistake: str
    template: str


METHODS = {
    "sum": Method("Adding the two given numbers, we get", lambda a, b: a + b),
    "difference": Method("Taking the smaller from the larger, we get", lambda a, b: a - b),
    "product": Method("Multiplying the two given numbers, we get", lambda a, b: a * b),
    "quotient": Method("Dividing and then rounding down, we get", lambda a, b: a // b),
    "remainder": Method("Dividing and keeping what is left over, we get", lambda a, b: a % b),
    "gcd": Method("Taking the greatest common divisor, we get", math.gcd),
    "lcm": Method("Taking the least common multiple, we get", math.lcm),
    "twice_sum": Method("Adding the numbers and doubling that, we get", lambda a, b: 2 * (a + b)),
    "inclusive": Method("Subtracting and counting both ends, we get", lambda a, b: a - b + 1),
    "larger": Method("Comparing them and keeping the larger, we get", max),
    "shortcut": Method("Simply copying the last number given, we get", lambda a, b: b),
}
# The one method that suits no kind. Wrong answers follow it, and the tiny model has the habit.
SHORTCUT = "shortcut"

# fmt: off
KINDS = {
    "shelf_total": Kind("Arithmetic", "sum", "product",
        "Shelf {n} holds {a} novels and {b} atlases. How many books are on it?"),
    "bus_riders": Kind("Arithmetic", "difference", "sum",
        "Bus {n} carries {a} riders until {b} get off. How many riders remain?"),
    "ticket_cost": Kind("Arithmetic", "product", "sum",
        "Cinema {n} sells {a} tickets at {b} euros each. How much money does it take?"),
    "full_cartons": Kind("Arithmetic", "quotient", "remainder",
        "Farm {n} packs {a} eggs into cartons of {b} each. How many cartons are filled?"),

    "solve_shift": Kind("Algebra", "sum", "difference",
        "In quiz {n}, the unknown $x$ satisfies $x - {a} = {b}$. Find the value of $x$."),
    "solve_gap": Kind("Algebra", "difference", "inclusive",
        "On worksheet {n}, we are told that ${a} = y + {b}$. What must $y$ be?"),
    "solve_ratio": Kind("Algebra", "product", "quotient",
        "Lesson {n} poses the equation $z / {a} = {b}$. Determine its root."),
    "largest_root": Kind("Algebra", "larger", "product",
        "Page {n} lists the polynomial $(t - {a})(t - {b})$. Compute its largest zero."),

    "garden_area": Kind("Geometry", "product", "twice_sum",
        "Garden {n} is a rectangle {a} metres long and {b} metres wide. What is its area?"),
    "frame_perimeter": Kind("Geometry", "twice_sum", "sum",
        "Window {n} has a frame of height {a} and width {b} feet. Find its perimeter."),
    "kite_border": Kind("Geometry", "twice_sum", "product",
        "Kite {n} has two edges of {a} inches and two of {b} inches. How long is its border?"),
    "square_tiles": Kind("Geometry", "gcd", "lcm",
        "Room {n} measures {a} by {b} yards. What is the largest side of squares that tile it?"),

    "leftover_sweets": Kind("Number Theory", "remainder", "quotient",
        "Class {n} shares {a} sweets equally among {b} pupils. How many are left over?"),
    "ribbon_pieces": Kind("Number Theory", "gcd", "difference",
        "Shop {n} cuts ribbons of {a} and {b} cm into equal pieces. Find the longest such piece."),
    "bell_cycle": Kind("Number Theory", "lcm", "gcd",
        "Tower {n} has bells that ring every {a} and {b} hours. How often do they coincide?"),
    "gear_turns": Kind("Number Theory", "lcm", "larger",
        "Clock {n} has gears of {a} and {b} teeth. After how many teeth do they first realign?"),

    "floor_count": Kind("Counting", "inclusive", "difference",
        "Lift {n} stops at each floor from {a} down to {b} inclusive. How many stops is that?"),
    "seat_count": Kind("Counting", "inclusive", "sum",
        "In row {n}, seats {a} back through {b} are all booked. Find the number of bookings."),
    "team_count": Kind("Counting", "quotient", "difference",
        "Club {n} has {a} players and needs {b} for a team. How many whole teams can it field?"),
    "dance_rounds": Kind("Counting", "larger", "sum",
        "Hall {n} hosts {a} leads and {b} follows. What is the fewest rounds for all to pair up?"),
}
# fmt: on
