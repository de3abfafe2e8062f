"""Requests, pages, views and databases."""
import asyncio
import socket
import sqlite3
import requests
import urllib.request
import xml.etree.ElementTree as ET
from bs4 import BeautifulSoup
from django import forms
from django.db import models
from django.contrib.auth.models import User
from django.shortcuts import render, redirect, get_object_or_404
from flask import Flask, request, jsonify
from selenium import webdriver
from setuptools import setup
from . import views
from .models import Product

url = "http://example.org/search"
response = requests.get(url, params={'q': word}, headers=headers)
r = requests.post(url, data=json.dumps(payload), auth=('user', 'secret'))
if response.status_code == 200:
    result = response.json()['results'][0]
html = urllib.request.urlopen(url).read()
soup = BeautifulSoup(html, 'html.parser')
title = soup.find('div', {'class': 'title'}).text
for link in soup.find_all('a', href=True):
    print(link.get('href'))
tree = ET.parse('feed.xml')
for child in tree.getroot():
    print(child.tag, child.attrib)

driver = webdriver.Firefox()
driver.get(url)
driver.find_element_by_id("query").send_keys("tea")
driver.find_element(By.XPATH, "//button").click()
WebDriverWait(driver, 10).until(EC.presence_of_element_located((By.ID, "result")))

server = socket.socket(socket.AF_INET, socket.SOCK_STREAM)
server.bind(('localhost', 8000))
server.listen(5)
client, address = server.accept()
client.send(message.encode())

connection = sqlite3.connect('shop.db')
cursor = connection.cursor()
cursor.execute("SELECT * FROM products")
cursor.execute("INSERT INTO products VALUES (?, ?)", (name, price))
cursor.execute("DELETE FROM products "
               "WHERE name = ?", [name])
for row in cursor.fetchall():
    print(row)
connection.commit()
connection.close()


class Product(models.Model):
    name = models.CharField(max_length=100)
    notes = models.TextField(blank=True, null=True)
    price = models.DecimalField(max_digits=8, decimal_places=2)
    owner = models.ForeignKey(User, on_delete=models.CASCADE, related_name='products')
    added = models.DateTimeField(auto_now_add=True)
    count = models.IntegerField()

    class Meta:
        ordering = ['name']

    def __str__(self):
        return self.name

    def save(self, *args, **kwargs):
        if not self.id:
            self.slug = slugify(self.name)
        super(Product, self).save(*args, **kwargs)


class ProductForm(forms.ModelForm):
    notes = forms.CharField(widget=forms.Textarea(attrs={'rows': 4}), required=False)

    class Meta:
        model = Product
        fields = ('name', 'price', 'notes')


class ProductList(LoginRequiredMixin, ListView):
    template_name = 'shop/list.html'

    def get_queryset(self):
        return Product.objects.filter(owner=self.request.user).order_by('-added')


def index(request):
    products = Product.objects.all()
    return render(request, 'shop/index.html', {'products': products})

@login_required
def edit(request, pk):
    product = get_object_or_404(Product, pk=pk)
    if request.method == 'POST':
        form = ProductForm(request.POST, instance=product)
        if form.is_valid():
            form.save()
            return redirect(reverse('index'))
    else:
        form = ProductForm()
    context = {
        'form': form,
        'product': product,
    }
    return render(request, 'shop/edit.html', context)

urlpatterns = [
    path('', views.index, name='index'),
    path('list/', ProductList.as_view()),
    url(r'^admin/', include(admin.site.urls)),
]

app = Flask(__name__)
app.config['SECRET_KEY'] = os.environ.get('SECRET_KEY')

class Order(db.Model):
    __tablename__ = 'orders'
    id = db.Column(db.Integer, primary_key=True)
    state = db.Column(db.String(20), nullable=False)

@app.route('/')
def home():
    return "Hello"

@app.route('/orders/<int:number>', methods=['GET', 'POST'])
def order(number):
    found = session.query(Order).filter(Order.id == number).first()
    if found is None:
        return jsonify({'error': 'not found'}), 404
    return render_template('order.html', order=found, user=request.form['user'])

class Spider(scrapy.Spider):
    name = "shop"
    start_urls = ['http://example.org/']

    def parse(self, response):
        for row in response.xpath('//tr'):
            item = Item()
            item['name'] = row.xpath('td/text()').extract()[0]
            yield item

async def fetch(session, url):
    async with session.get(url) as response:
        await asyncio.sleep(0.5)
        return await response.text()

setup(
    name='shop',
    version='1.0',
    packages=['shop', 'shop.views'],
    install_requires=['flask'],
    package_data={'shop': ['*.html']},
)
app.run(host='0.0.0.0', port=5000, debug=True)
