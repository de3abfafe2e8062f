"""Data that is written out: lists, tuples and dictionaries."""
colours = ['red', 'green', 'blue', 'yellow']
fruit = ["apple", "pear", "plum"]
primes = [2, 3, 5, 7, 11, 13, 17]
digits = [1,2,3,4,5,6,7,8,9]
letters = ['a','b','c','d']
weights = [0.25, 0.5, 0.125, -1.75, 3.0]
mixed = ['box', 3, 2.5, None, True]
names = [first, second, third]
empty = []
point = (3, 4)
sizes = ('small', 'medium', 'large')
vowels = {'a', 'e', 'i'}
matrix = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
board = [['x','o','x'],['o','x','o']]
edges = [(1, 2), (2, 3), (3, 1)]
prices = [('tea', 2.5), ('milk', 1), ('bread', 3)]
twins = [('left', 'right'), ('up', 'down')]
table = [['shop', 'day', 'sold'],
         ['north', 'Monday', 12],
         ['south', 'Tuesday', 7]]
maze = [
    [0, 1, 0, 0],
    [0, 0, 0, 1],
    [1, 1, 0, 0]
]
routes = [
    ('home', '/', 1),
    ('about', '/about', 2),
]
stock = {'tea': 4, 'milk': 0, 'bread': 12}
capitals = {"France": "Paris", "Peru": "Lima", "Kenya": "Nairobi"}
codes = {'a':1,'b':2,'c':3}
words = {1: 'one', 2: 'two', 3: 'three'}
links = {0: [1, 2], 1: [2], 2: []}
graph = {'a': ['b', 'c'], 'b': ['d'], 'c': ['d', 'e']}
readings = {'north': [1, 2, 3], 'south': [4, 5, 6]}
corners = {'top': (0, 1), 'bottom': (0, -1)}
cells = {(0, 0): 'wall', (0, 1): 'door'}
nested = {'tea': {'price': 2.5, 'left': 4}, 'milk': {'price': 1, 'left': 0}}
books = [{'title': 'Rivers', 'year': 1999}, {'title': 'Hills', 'year': 2004}]
towns = [{'name': 'Lima', 'country': 'Peru'},
         {'name': 'Oslo', 'country': 'Norway'},
         {'name': 'Pune', 'country': 'India'}]
form = {'user': user, 'token': token, 'page': page + 1}
config = {
    'host': 'localhost',
    'port': 8080,
    'debug': True,
    'paths': ['static', 'media'],
    'limits': {'size': 1024, 'time': 30},
    'proxy': None,
}
order = {
    "id": 17,
    "state": "open",
    "paid": False,
    "customer": {
        "name": "shop",
        "address": {
            "street": "High Street",
            "town": "Leeds"
        }
    },
    "items": [
        {
            "name": "tea",
            "count": 2,
            "tags": ["hot", "drink"]
        },
        {
            "name": "milk",
            "count": 1,
            "tags": []
        }
    ],
    "total": 6.5
}
query = {"filter": {"range": {"year": {"from": 2000}}}, "sort": [{"year": "desc"}]}
INSTALLED_APPS = (
    'django.contrib.auth',
    'django.contrib.sessions',
    'shop',
)
MIDDLEWARE = [
    'shop.middleware.Timer',
    'shop.middleware.Language',
]
DATABASES = {
    'default': {
        'ENGINE': 'django.db.backends.sqlite3',
        'NAME': os.path.join(BASE_DIR, 'db.sqlite3'),
        'USER': '',
    }
}
STATES = (
    ('o', 'open'),
    ('c', 'closed'),
)
DEBUG = True
TIMEOUT = 30

# What a session at the prompt shows.
[1, 2, 3]
['tea', 'milk', 'bread']
[('tea', 4), ('milk', 0)]
[['a', 1], ['b', 2]]
[[0.5, 1.5], [2.5, 3.5]]
{'tea': 4, 'milk': 0}
{'name': 'Lima', 'country': 'Peru', 'rivers': ['Rimac']}
{"ok": True, "result": {"id": 3, "text": "done"}}
[{'id': 1, 'name': 'tea'}, {'id': 2, 'name': 'milk'}]
(1, 'tea', 2.5)
stock['tea']
stock['rice'] = 3
nested['tea']['price'] = 3
order["items"][0]["name"]
stock.update({'salt': 1})
books.append({'title': title, 'year': int(year)})
table.append([shop, day, 0])
for name, count in stock.items():
    print(name, count)
for book in books:
    print(book['title'])
