#!/usr/bin/env python3
"""Files, processes and questions at the terminal."""
import os
import sys
import re
import csv
import json
import time
import glob, shutil
import logging
import argparse
import subprocess
import os.path
from os import listdir
from os.path import isfile, join
from random import randint

log = logging.getLogger(__name__)
logging.basicConfig(filename='run.log', level=logging.DEBUG)

name = input("What is your name? ")
age = int(input("How old are you? "))
height = float(input('Height: '))
print("Hello, " + name + "!")
print("You are", age, "years old")
print("Next year you will be " + str(age + 1))
print('%s is %d' % (name, age))
print("{} is {}".format(name, age))
print(f"{name} is {height:.2f} m tall")
print("-" * 40)
print()

if age >= 18:
    print("Come in")
elif age > 12 and name != "":
    print("Come back later")
else:
    print("Go home")

secret = randint(1, 100)
tries = 0
while tries < 10:
    guess = int(input("Guess: "))
    tries += 1
    if guess == secret:
        print("Right!")
        break
    elif guess < secret:
        print('Too low')
    else:
        print('Too high')

def ask(question):
    while True:
        answer = input(question).strip().lower()
        if answer == "y" or answer == "yes":
            return True
        if answer in ('n', 'no'):
            return False
        print("Please say yes or no.")

def read_number():
    try:
        return int(input("Number: "))
    except ValueError:
        print("That is not a number")
        return read_number()

def menu():
    print("1. Add")
    print("2. Quit")
    choice = input("> ")
    if choice == '1':
        add()
    elif choice == '2':
        sys.exit(0)
    else:
        menu()

f = open('notes.txt', 'r')
lines = f.readlines()
f.close()
text = open(path).read()
for line in lines:
    line = line.rstrip('\n')
    if not line or line.startswith('#'):
        continue
    parts = line.split(",")
    key, value = parts[0], parts[1]
    totals[key] = totals.get(key, 0) + float(value)

with open("out.txt", "w") as out:
    for key in sorted(totals):
        out.write(key + "\t" + str(totals[key]) + "\n")

with open('in.csv') as source, open('out.csv', 'w', newline='') as target:
    reader = csv.reader(source, delimiter=',')
    writer = csv.writer(target)
    next(reader)
    for row in reader:
        if row[2] == 'open' and len(row) > 3:
            writer.writerow([row[0], row[1], int(row[3])])

with open(path) as f:
    data = json.load(f)
    rows = [line.strip().split() for line in f]
print(json.dumps(data, indent=4))

for folder, folders, files in os.walk(root):
    for file in files:
        if file.endswith(".txt"):
            print(os.path.join(folder, file))

for path in glob.glob('*.log'):
    if os.path.exists(path) and os.path.getsize(path) == 0:
        os.remove(path)
    else:
        shutil.copy(path, backup + '/' + path)

pattern = re.compile(r'(\d+)-(\d+)')
found = re.search(r"id=(\w+)", text)
if found:
    print(found.group(1))
text = re.sub(r'\s+', ' ', text)
print(re.findall('[a-z]+', text))
s = "one two three"
s = s.replace('one', 'four').upper()
i = 0
x = 5
y = x * 2 - 1
done = False

def run(command, timeout=None):
    process = subprocess.Popen(command, stdout=subprocess.PIPE, shell=True)
    output, errors = process.communicate()
    if process.returncode != 0:
        log.error("%s failed", command)
        return
    return output.decode('utf-8')

def main():
    parser = argparse.ArgumentParser(description='Tidy a folder.')
    parser.add_argument('folder', help='where to look')
    parser.add_argument('-n', '--count', type=int, default=10,
                        help='how many files to keep')
    args = parser.parse_args()
    start = time.time()
    try:
        subprocess.call(['ls', '-l', args.folder])
        os.chdir(sys.argv[1])
    except (IOError, OSError) as e:
        print(e)
        raise
    except Exception as e:
        print("Error: " + str(e), file=sys.stderr)
    except:
        pass
    finally:
        time.sleep(1)
    for i in range(10):
        print(i, end=' ')
    if (len(sys.argv) > 2):
        print(time.time() - start)

if __name__ == "__main__":
    main()
