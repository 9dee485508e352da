'ar {''levels'': (2, 5), ''wavelet'': ''haar''}':
  levels:
  - 2
  - 5
  nobs: 300
  wavelet: haar
ar {}:
  levels:
  - 2
  - 5
  nobs: 300
  wavelet: d4
'long {''levels'': (2, 5), ''wavelet'': ''haar''}':
  levels:
  - 2
  - 5
  nobs: 512
  wavelet: haar
long {}:
  levels:
  - 2
  - 6
  nobs: 512
  wavelet: d4
'noise {''levels'': (2, 5), ''wavelet'': ''haar''}':
  levels:
  - 2
  - 5
  nobs: 257
  wavelet: haar
noise {}:
  levels:
  - 2
  - 5
  nobs: 257
  wavelet: d4
'walk {''levels'': (2, 5), ''wavelet'': ''haar''}':
  levels:
  - 2
  - 5
  nobs: 400
  wavelet: haar
walk {}:
  levels:
  - 2
  - 6
  nobs: 400
  wavelet: d4
