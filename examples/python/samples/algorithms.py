"""Small functions on numbers, lists and strings."""
import math
import random
import itertools
from collections import Counter, defaultdict, deque
from functools import reduce
from operator import itemgetter


def is_prime(n):
    if n < 2:
        return False
    for i in range(2, int(math.sqrt(n)) + 1):
        if n % i == 0:
            return False
    return True

def fib(n):
    if n == 0 or n == 1:
        return n
    else:
        return fib(n-1) + fib(n-2)

def fibs():
    a, b = 0, 1
    while True:
        yield a
        a, b = b, a + b

def gcd(a, b):
    while b != 0:
        a, b = b, a % b
    return a

def factorial(n):
    result = 1
    for i in range(1, n+1):
        result *= i
    return result

def bubble_sort(items):
    for i in range(len(items)):
        for j in range(len(items) - 1):
            if items[j] > items[j+1]:
                items[j], items[j+1] = items[j+1], items[j]
    return items

def merge(left, right):
    result = []
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] <= right[j]:
            result.append(left[i])
            i += 1
        else:
            result.append(right[j])
            j += 1
    return result + left[i:] + right[j:]

def merge_sort(items):
    if len(items) <= 1:
        return items
    middle = len(items) // 2
    return merge(merge_sort(items[:middle]), merge_sort(items[middle:]))

def search(items, target):
    low, high = 0, len(items) - 1
    while low <= high:
        middle = (low + high) // 2
        if items[middle] == target:
            return middle
        elif items[middle] < target:
            low = middle + 1
        else:
            high = middle - 1
    return -1

def flatten(nested):
    for item in nested:
        if isinstance(item, (list, tuple)):
            for inner in flatten(item):
                yield inner
        else:
            yield item

def chunks(items, size):
    return [items[i:i+size] for i in range(0, len(items), size)]

def is_palindrome(word):
    word = word.lower().replace(" ", "")
    return word == word[::-1]

def count_words(text):
    counts = {}
    for word in text.split():
        if word in counts:
            counts[word] += 1
        else:
            counts[word] = 1
    return counts

def unique(items):
    seen = set()
    out = []
    for x in items:
        if x not in seen:
            seen.add(x)
            out.append(x)
    return out

def shortest_path(graph, start, goal):
    queue = deque([(start, [start])])
    visited = set([start])
    while queue:
        node, path = queue.popleft()
        if node == goal:
            return path
        for other in graph.get(node, []):
            if not other in visited:
                visited.add(other)
                queue.append((other, path + [other]))
    return None

def distance(p, q):
    return math.sqrt((p[0] - q[0])**2 + (p[1] - q[1])**2)

def roots(a, b, c):
    d = b**2 - 4*a*c
    if d < 0:
        raise ValueError("no real roots")
    return (-b + math.sqrt(d)) / (2*a), (-b - math.sqrt(d)) / (2*a)

def mean(values):
    return sum(values) / float(len(values))

def shift(text, key=3):
    out = ""
    for c in text:
        if c.isalpha():
            out += chr((ord(c) - ord('a') + key) % 26 + ord('a'))
        else:
            out = out + c
    return out

def neighbours(grid, x, y):
    for dx, dy in [(0, 1), (1, 0), (0, -1), (-1, 0)]:
        if 0 <= x + dx < len(grid) and grid[x + dx][y + dy] != '#':
            yield (x + dx, y + dy)

def memoize(function):
    cache = {}
    def wrapper(*args, **kwargs):
        if args not in cache:
            cache[args] = function(*args, **kwargs)
        return cache[args]
    return wrapper

@memoize
def ways(n):
    return 1 if n < 2 else ways(n - 1) + ways(n - 2)

numbers = [4, 8, 15, 16, 23, 42]
squares = [x**2 for x in range(10)]
evens = [x for x in numbers if x % 2 == 0]
pairs = [(x, y) for x in range(3) for y in range(3) if x != y]
flat = [item for row in matrix for item in row]
lengths = {word: len(word) for word in words}
inverse = dict((v, k) for k, v in lengths.items())
grid = [[0] * width for _ in range(height)]
columns = [list(row) for row in zip(*matrix)]
labels = ['even' if x % 2 == 0 else 'odd' for x in numbers]
total = reduce(lambda x, y: x * y, numbers, 1)
best = max(scores, key=lambda name: scores[name])
ranked = sorted(scores.items(), key=itemgetter(1), reverse=True)
rows.sort(key=lambda row: (row[1], -row[2]))
common = list(set(first) & set(second))
values = list(map(int, line.split(',')))
groups = defaultdict(list)
for key, value in pairs:
    groups[key].append(value)
for index, item in enumerate(numbers):
    print(index, item)
for a, b in zip(first, second):
    print(a + b)
for key, group in itertools.groupby(rows, lambda x: x[0]):
    print(key, list(group))
if any(x > 10 for x in numbers) and all(numbers):
    print(sum(x * x for x in numbers))
print(Counter(words).most_common(3))
print(list(itertools.product([1, 2], repeat=2)))
print(' '.join(str(x) for x in numbers))
print(''.join([random.choice(letters) for i in range(8)]))
print([len(word) for word in words])
print(numbers[-1], numbers[1:3], numbers[:-1])
print(is_prime(17))
print(fib(10))
assert gcd(12, 18) == 6
del numbers[0]
