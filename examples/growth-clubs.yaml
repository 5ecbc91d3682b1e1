# Growth clubs: countries whose log GDP per head follows the same trend, as in Su, Wang and Jin (2017), section 6.2.
data: examples/data/pwt-growth.csv
unit: isocode
time: year
model: time-varying
y: log(rgdpna/pop)
balance: true
