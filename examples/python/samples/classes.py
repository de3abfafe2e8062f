"""Classes, windows and tests."""
import sys
import threading
import unittest
import tkinter as tk
from tkinter import *
from dataclasses import dataclass


class Account(object):
    """Money that belongs to someone."""
    count = 0

    def __init__(self, owner, balance=0):
        self.owner = owner
        self.balance = balance
        self.history = []
        Account.count += 1

    def deposit(self, amount):
        if amount <= 0:
            raise ValueError("the amount must be positive")
        self.balance += amount
        self.history.append(('deposit', amount))

    def withdraw(self, amount):
        if amount > self.balance:
            raise Overdrawn(self.owner)
        self.balance -= amount
        return self.balance

    def __str__(self):
        return "%s has %d" % (self.owner, self.balance)

    def __repr__(self):
        return 'Account({}, {})'.format(self.owner, self.balance)

    def __eq__(self, other):
        return isinstance(other, Account) and self.owner == other.owner

    @property
    def is_empty(self):
        return self.balance == 0

    @classmethod
    def from_row(cls, row):
        return cls(row[0], int(row[1]))

    @staticmethod
    def currency():
        return 'EUR'


class Savings(Account):
    def __init__(self, owner, rate, *args, **kwargs):
        super(Savings, self).__init__(owner, *args, **kwargs)
        self.rate = rate

    def add_interest(self):
        self.deposit(self.balance * self.rate / 100)


class Overdrawn(Exception):
    pass


class Node:
    def __init__(self, value):
        self.value = value
        self.left = None
        self.right = None

    def insert(self, value):
        if self.left is None:
            self.left = Node(value)
        elif self.right is not None:
            self.right.insert(value)
        else:
            self.right = Node(value)


class Stack():
    def __init__(self):
        self._items = []
        self._names = {}

    def push(self, item):
        self._items.append(item)

    def pop(self):
        return self._items.pop()

    def __len__(self):
        return len(self._items)

    def __getitem__(self, key):
        return self._items[key]

    def __setitem__(self, key, value):
        self._names[key] = value

    def __getattr__(self, name):
        try:
            return self._names[name]
        except KeyError:
            raise AttributeError(name)


@dataclass
class Point:
    x: float
    y: float = 0.0

    def scaled(self, factor: float) -> "Point":
        return Point(self.x * factor, self.y * factor)


class Worker(threading.Thread):
    def __init__(self, queue):
        threading.Thread.__init__(self)
        self.queue = queue
        self.daemon = True

    def run(self):
        while not self.queue.empty():
            job = self.queue.get()
            with self.lock:
                job.run()
            self.queue.task_done()


class Window(tk.Frame):
    def __init__(self, parent=None):
        super().__init__(parent)
        self.label = tk.Label(self, text="Name", font=("Arial", 12))
        self.label.grid(row=0, column=0)
        self.entry = tk.Entry(self, width=30)
        self.button = tk.Button(self, text="Save", command=lambda: self.save(1))
        self.button.pack(side=tk.LEFT)
        self.bind("<Return>", self.on_key)

    def on_key(self, event):
        print(event.x, event.y)
        self.label.config(text=self.entry.get())

    def save(self, slot):
        pass


class Player(pygame.sprite.Sprite):
    def update(self):
        for event in pygame.event.get():
            if event.type == pygame.QUIT:
                sys.exit()
            if event.type == pygame.KEYDOWN and event.key == pygame.K_LEFT:
                self.rect.x -= 5
        screen.fill((255, 255, 255))
        screen.blit(self.image, (self.x, self.y))


class AccountTest(unittest.TestCase):
    def setUp(self):
        self.account = Account('test', 10)

    def test_deposit(self):
        self.account.deposit(5)
        self.assertEqual(self.account.balance, 15)

    def test_overdrawn(self):
        with self.assertRaises(Overdrawn):
            self.account.withdraw(100)


def click():
    global clicks
    clicks = clicks + 1

root = Tk()
root.title("Bank")
window = Window(root)
window.pack()
account = Account("shop")
account.deposit(20)
print(account.balance)
thread = threading.Thread(target=click, args=(1,))
thread.start()
root.mainloop()

if __name__ == '__main__':
    unittest.main()
