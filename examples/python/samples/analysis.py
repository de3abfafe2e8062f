"""Arrays, tables and plots."""
import numpy as np
import pandas as pd
import matplotlib.pyplot as plt
from scipy import stats
from scipy.optimize import curve_fit
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import train_test_split
from datetime import datetime, timedelta

a = np.array([1, 2, 3, 4])
b = np.array([[1, 2], [3, 4], [5, 6]])
c = np.array([[0.5, 1.5, -2.0],
              [1.0, 0.25, 3.5],
              [2.0, -1.0, 0.0]])
zeros = np.zeros((3, 4), dtype=float)
noise = np.random.normal(0, 0.1, size=(100, 2))
x = np.linspace(0, 2*np.pi, 100)
y = np.sin(x) * np.exp(-x / 4.0)
z = np.arange(12).reshape(3, 4)
first = z[:, 0]
corner = z[1:, :2]
z[z > 5] = 0
z[i, j] = z[i-1, j] + z[i, j-1]
where = np.where((a > 1) & (a < 4))[0]
both = np.concatenate((a, a[::-1]), axis=0)
product = np.dot(c, c.T)
norm = np.sqrt(np.sum(a**2))
print(z.shape)
print(z.mean(axis=1))

df = pd.read_csv('sales.csv', sep=';', index_col=0, parse_dates=['day'])
small = pd.DataFrame({'shop': ['north', 'south', 'east'], 'sold': [12, 7, 30]})
other = pd.DataFrame({'shop': ['north', 'south'],
                      'staff': [3, 5],
                      'open': [True, False]})
frame = pd.DataFrame(np.random.randn(5, 3), columns=['a', 'b', 'c'])
series = pd.Series([1.5, 2.5, np.nan], index=list('xyz'))
df['total'] = df['price'] * df['sold']
df['day'] = pd.to_datetime(df['day'], format='%Y-%m-%d')
df['name'] = df['name'].apply(lambda x: x.strip().lower())
df['size'] = np.where(df['total'] > 100, 'large', 'small')
df.loc[df['sold'] == 0, 'total'] = None
df = df[df['total'] > 0]
df = df[(df.price > 1) & (df.shop != 'east')]
df = df.drop(['note', 'code'], axis=1).reset_index(drop=True)
df.rename(columns={'sold': 'count'}, inplace=True)
df.columns = ['shop', 'day', 'price', 'count']
means = df.groupby('shop')['total'].mean()
sums = df.groupby(['shop', 'day']).agg({'total': 'sum', 'count': 'max'})
joined = pd.merge(small, other, on='shop', how='left')
stacked = pd.concat([small, other], ignore_index=True)
part = df[['shop', 'total']].sort_values(by='total', ascending=False)
for index, row in df.iterrows():
    if pd.isnull(row['price']):
        continue
    print(row['shop'], row['price'])
df.head()
df.to_csv('out.csv', index=False)
print(df.iloc[0])
print(df)

def curve(x, a, b, c):
    return a * np.exp(-b * x) + c

def normalise(values):
    return (values - values.min()) / (values.max() - values.min())

def sigmoid(t):
    return 1.0 / (1.0 + np.exp(-t))

fitted, covariance = curve_fit(curve, x, y, p0=[1.0, 0.5, 0.0])
x_train, x_test, y_train, y_test = train_test_split(x, y, test_size=0.2)
model = LinearRegression()
model.fit(x_train, y_train)
predicted = model.predict(x_test)
print("score: %.2f" % model.score(x_test, y_test))

network = Sequential()
network.add(Dense(64, activation='relu', input_shape=(20,)))
network.add(Dropout(0.5))
network.add(Dense(1))
network.compile(loss='mse',
                optimizer='adam',
                metrics=['accuracy'])

fig, ax = plt.subplots(figsize=(8, 6))
ax.plot(x, y, 'r-', label='measured')
ax.scatter(noise[:,0], noise[:,1], s=10, alpha=0.5)
ax.set_xlim([0, 10])
ax.set_title('Decay')
plt.figure()
plt.plot(x, curve(x, *fitted))
plt.hist(y, bins=20)
plt.xlabel('time')
plt.ylabel('height')
plt.legend(loc='best')
plt.savefig('decay.png', dpi=150)
plt.show()

start = datetime(2020, 1, 1, 12, 30)
end = start + timedelta(days=7)
day = datetime.strptime(text, '%d/%m/%Y').date()
days = [start + timedelta(days=i) for i in range((end - start).days)]
print(datetime.now().strftime("%H:%M"))
