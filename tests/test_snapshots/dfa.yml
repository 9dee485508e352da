'ar {''scales'': (8, 16, 32, 64), ''order'': 2}':
  nobs: 300
  order: 2
  scales:
  - 8
  - 16
  - 32
  - 64
ar {}:
  nobs: 300
  order: 1
  scales:
  - 8
  - 11
  - 16
  - 23
  - 32
  - 45
  - 64
'long {''scales'': (8, 16, 32, 64), ''order'': 2}':
  nobs: 512
  order: 2
  scales:
  - 8
  - 16
  - 32
  - 64
long {}:
  nobs: 512
  order: 1
  scales:
  - 8
  - 11
  - 16
  - 23
  - 32
  - 45
  - 64
  - 91
  - 128
'noise {''scales'': (8, 16, 32, 64), ''order'': 2}':
  nobs: 257
  order: 2
  scales:
  - 8
  - 16
  - 32
  - 64
noise {}:
  nobs: 257
  order: 1
  scales:
  - 8
  - 11
  - 16
  - 23
  - 32
  - 45
  - 64
'walk {''scales'': (8, 16, 32, 64), ''order'': 2}':
  nobs: 400
  order: 2
  scales:
  - 8
  - 16
  - 32
  - 64
walk {}:
  nobs: 400
  order: 1
  scales:
  - 8
  - 11
  - 16
  - 23
  - 32
  - 45
  - 64
  - 91
