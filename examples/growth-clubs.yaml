# Growth clubs: countries whose log GDP per head follows the same trend, as in Su, Wang and Jin (2017), section 6.2.
data: examples/data/pwt-growth.csv
unit: country
time: year
model: time-varying
y: log(rgdpna/pop)
balance: true
# The paper's criterion. Deviations from the trends are so persistent that the default one finds a single group.
ic: paper
c-rho: 1
