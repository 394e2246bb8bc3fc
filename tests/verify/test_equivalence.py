"""Tables of (answer, gold) pairs, one table for each kind of answer. `<>` marks a refusal."""

import pytest

from assay.verify import Verdict, check_answer, equivalent

NUMBERS = r"""
0.5                         ==  \frac12
\dfrac{3}{6}                ==  1/2
-\tfrac{1}{2}               ==  \frac{-1}{2}
007                         ==  7
27                          ==  27.0
.25                         <>  25
+2                          ==  2
.25                         ==  1/4
-1./4                       ==  -0.25
3\frac{1}{4}                ==  3.25
-3\frac14                   ==  -13/4
3 1/4                       ==  13/4
3 1/4                       <>  31/4
3\frac{1}{4}                <>  \frac{3}{4}
3¼                          ==  3.25
2\frac{\pi}{3}              ==  \frac{2\pi}{3}
1 2                         <>  12
1 2                         <>  2
7                           <>  -7
700                         <>  7
1.5e3                       ==  1500
1e-5                        ==  0.00001
2.5\times10^{-3}            ==  2.5e-3
3 x 10^8                    ==  3e8
2e-1                        ==  -1+2e
2e-1                        <>  0.2
0.\overline{3}              ==  1/3
0.1\overline{6}             ==  1/6
0.\dot{1}4285\dot{7}        ==  1/7
0.(27)                      ==  3/11
0.666...                    ==  2/3
0.\overline{3}              <>  0.3
2^{-70}                     <>  2^{-71}
2^{-70}                     <>  0
10^{40}+1                   <>  10^{40}
12345678901234567890        <>  12345678901234567891
\frac{3^{999}+1}{3^{999}}   <>  1
4^{1000}                    ==  2^{2000}
2^10                        ==  1024
2**10                       ==  1024
2^3^2                       ==  512
-2^2                        ==  -4
5!                          ==  120
5!!                         ==  15
\binom{6}{2}                ==  15
{6 \choose 2}               ==  15
C_6^2                       ==  C(6,2)
\gcd(12,18)                 ==  6
\frac{1}{0}                 <>  \frac{2}{0}
\text{seven}                ==  7
\text{twenty-one}           ==  21
3rd                         ==  3
3^{\text{rd}}               ==  3
2-5                         <>  3-6
41_7                        ==  41_{7}
41                          ==  41_7
41_8                        <>  41_7
2019-03-04                  <>  2019-04-03
\infty                      ==  +\infty
-\infty                     <>  \infty
\text{infinity}             ==  ∞
"""
DIGIT_GROUPS = r"""
12,345                      ==  12345
12{,}345                    ==  12,\!345
1\,234\,567                 ==  1,234,567
1,000                       <>  1
1,234.5                     ==  1234.5
\frac{1,234}{2}             ==  617
200, 100                    ==  100,200
456,123                     <>  123,456
1,000, 2,500                ==  2500, 1000
(1,100)                     <>  1100
[1,100]                     ==  1 \le x \le 100
3{,}5                       ==  3.5
3,5                         <>  3.5
1,23                        <>  123
(0,5; 2)                    ==  (0.5, 2)
"""
IRRATIONALS = r"""
\sqrt 8                     ==  2\sqrt{2}
\frac{1}{\sqrt3}            ==  \frac{\sqrt{3}}{3}
\sqrt{3+2\sqrt2}            ==  1+\sqrt2
\sqrt[3]{-27}               ==  -3
8^{2/3}                     ==  4
sqrt(2)/2                   ==  \frac{1}{√2}
∛27                         ==  3
2π                          ==  2*pi
\sqrt2+10^{-200}            <>  \sqrt2
\pi+e^{-500}                <>  \pi
e^{-500}                    <>  0
\cos(10^{-80})              <>  1
(1+\sqrt2)^{500}+(1-\sqrt2)^{500}  <>  (1+\sqrt2)^{500}
\sin\pi                     ==  0
\tan\frac{\pi}{2}           <>  \tan\frac{3\pi}{2}
\sin 30^\circ               ==  0.5
\sin 30                     <>  \sin 30^\circ
\operatorname{arctg} 1      ==  \frac\pi4
\sin^{-1}(1)                ==  \pi/2
\log_2 8                    ==  3
\log_28                     ==  3
\log_{10} 1000              ==  \lg 1000
\log 4                      ==  2\ln 2
\log 100                    ==  2
\lg 2                       <>  \ln 2
\lfloor \sqrt{49} \rfloor   ==  7
\lceil \pi \rceil           ==  4
|1-\sqrt2|                  ==  \sqrt2-1
e^{i\pi}                    ==  -1
\frac{1}{1+i}               ==  0.5-0.5\mathrm{i}
\sqrt{-9}                   ==  3i
2+3i                        <>  2-3i
2\mathrm{e}                 <>  2
3\text{i}                   <>  3
"""
ROUNDING = r"""
0.3333                      ==  1/3
0.333                       <>  1/3
0.6666                      <>  2/3
1/3                         ==  0.333
1/3                         <>  0.33
3.1416                      ==  \pi
3.14                        <>  \pi
22/7                        <>  \pi
1.4142135623730951          ==  \sqrt2
1.41421356237409            <>  \sqrt2
0.3334                      <>  0.3333
12.54                       <>  12.5
0.1563                      <>  5/32
1.000                       <>  1-3^{-40}
1000                        <>  3001/3
33.33\%                     ==  1/3
\frac{10^5}{3}              ==  3.33\times10^4
\frac{10^6}{3}              <>  3.33\times10^4
\frac{100}{3}^\circ         ==  33.3^\circ
\arctan 2                   ==  63.4^\circ
\sqrt2 \approx 1.41         ==  \sqrt{2}
\sqrt2 \approx 1.4          ==  1.4
\sqrt2 \approx 7            <>  7
1.41                        ==  \sqrt2 \approx 1.41
x \approx 2.5               ==  2.5
"""
UNITS = r"""
5\text{ cm}                 ==  5
5                           ==  5\,\mathrm{cm}^2
5 centimeters               ==  5\text{ cm}
5\text{ square inches}      ==  5\mbox{ in}^2
5\text{ cm}                 <>  5\text{ m}
5\text{ cm}^2               <>  5\text{ cm}^3
5\text{ cm}^2               <>  25
60 \text{ miles per hour}   ==  60 mph
9 \mathrm{~km} / \mathrm{h} ==  9
0.7 \text{ (or } 70\%)      ==  0.7
0.7 \text{ (or } 0.8)       <>  0.7
9 m/s                       ==  9
9\,\frac{\text{m}}{\text{s}}  ==  9 \text{ m s}^{-1}
7\mathrm{~}^{2}             ==  7
7\mathrm{~}^{2}             <>  49
7m                          <>  7
7\,m                        ==  7
2ab                         <>  2
12th Day                    ==  12
12 apples                   ==  12
12 \text{ apples}           <>  12 \text{ pears}
4\pi \text{ square units}   ==  4\pi
x+1 \text{ days}            ==  1+x
3 \text{ million}           ==  3,000,000
3 \text{ million}           <>  3
3 \text{ or more}           <>  3
3 \text{ is wrong}          <>  3
3 \text{ squared}           <>  3
2 \text{ thirds}            <>  2
\text{at least } 3          <>  3
\text{not } 3               <>  3
\$1,250.50                  ==  1250.5
-\$5                        ==  -5
\$5                         <>  5 \text{ cents}
40\%                        ==  0.4
40                          ==  40\%
40\%                        ==  40
40\%                        <>  0.4\%
0.4\%                       <>  0.4
33\frac13\%                 ==  1/3
40 per cent                 ==  40\%
45°                         ==  45^{\circ}
45 \text{ degrees}          ==  45
45^\circ                    ==  \frac{\pi}{4}
45                          <>  \frac{\pi}{4}
45^\circ                    <>  45\text{ radians}
45^\circ                    <>  45\%
10^\circ 30'                ==  10.5^\circ
20^\circ\text{C}            ==  20
20^\circ\text{C}            <>  20^\circ\text{F}
"""
RATIOS_AND_TIMES = r"""
4:6                         ==  2:3
3:2                         <>  2:3
2:3                         ==  \frac23
2:4:6                       ==  1:2:3
2:4:7                       <>  1:2:3
0:0                         <>  1:2
1:15                        <>  2:30
3:00                        <>  6:00
09:05                       ==  9:05
4:30 \text{ p.m.}           ==  4:30
4:30 PM                     ==  16:30
4:30 \text{ a.m.}           <>  4:30 \text{ p.m.}
p:q=3:4                     ==  3:4
"""
FORMULAS = r"""
(x+1)^2                     ==  x^2+2x+1
(x+1)^2                     <>  x^2+1
x+1                         <>  y+1
2k                          <>  2n
R                           <>  r
\frac{x^2-1}{x-1}           ==  x+1
\sin 2x                     ==  2\sin x\cos x
\sin^2 x                    <>  \sin x^2
\cosx                       ==  cos(x)
\sqrt{x^2}                  ==  |x|
\sqrt{x^2}                  <>  x
|x-500|                     <>  500-x
|a-b|                       ==  |b-a|
|ab|                        <>  ab
\ln|x|                      <>  \ln x
\ln(ab)                     ==  \ln a+\ln b
\arcsin(\sin x)             <>  x
\max(a,b)                   <>  a
\sqrt{x-2000}\cdot2         ==  \sqrt{4x-8000}
\lceil n/2 \rceil           ==  \lfloor (n+1)/2 \rfloor
\lceil x/2 \rceil           <>  \lfloor (x+1)/2 \rfloor
\lceil n/2 \rceil           <>  \lfloor n/2 \rfloor+1
\lfloor n/100 \rfloor       <>  \lfloor n/101 \rfloor
[\frac{n}{2}]               ==  \lfloor n/2 \rfloor
[\frac{n}{2}]               <>  n/2
2[a+b]                      ==  2a+2b
(-1)^{n+2}                  ==  (-1)^n
(-1)^{n+1}                  <>  (-1)^n
\binom{n}{2}                ==  n(n-1)/2
C_{2n}^n                    ==  \frac{(2n)!}{(n!)^2}
\binom{n}{k}                <>  \binom{k}{n}
2^{n+1}                     ==  2\cdot2^n
2^{2^n}                     <>  4^n
\sum_{k=1}^{n} k            ==  \frac{n(n+1)}{2}
\sum_{i=1}^{10} i^2         ==  385
a_1+a_2                     ==  a_{2}+a_{1}
\sum_{k=1}^n a_k            <>  n a_k
2^{3000n}                   ==  8^{1000n}
\pi(3)^2                    ==  9\pi
y(0)                        <>  0
a_1                         <>  a_2
xy                          ==  yx
abc                         ==  c\cdot b\cdot a
1/2x                        ==  \frac{x}{2}
a/2b                        ==  \frac{a}{2b}
f(a)+f(b)                   <>  f(a+b)
\frac{dy}{dx}               <>  \frac{y}{x}
2\vec{a}+\vec{b}            ==  \vec b+2\vec a
x²+y₁                       ==  y_1+x^2
2<sup>n</sup>               ==  2^n
\\frac{\\pi}{2}             ==  \pi/2
\frac{x^2}{2}+c             ==  C+\frac{x^2}{2}
\frac{x^2}{2}               <>  \frac{x^2}{2}+C
"""
COLLECTIONS = r"""
3, 1                        ==  \{1,3\}
1 \text{ and } 3            ==  3;1
1or3                        ==  3, 1
1, 2, \text{ and } 3        ==  {3,2,1}
1, 3                        <>  3
3                           <>  1, 3
1, 3, 5                     <>  1, 3
1, 1, 3                     <>  1, 3, 3
1 \text{ or } 3             <>  3
0.5 \text{ or } 1/2         ==  \frac12
\{3\}                       ==  3
\{(2,3)\}                   ==  (2,3)
(3,2)                       <>  (2,3)
\{2,3\}                     <>  (2,3)
(2,3)                       <>  \{2,3\}
2, 3                        <>  (2,3)
3, 2, 1                     ==  (3,2,1)
1, 2, 3                     <>  (3,2,1)
(2;3)                       ==  \left(2, 3\right)
\langle 1,2,3\rangle        ==  (1,2,3)
(1,2),(3,4)                 ==  (3,4),(1,2)
(1,4),(3,2)                 <>  (3,4),(1,2)
(1,2),(3,4)                 <>  1,2,3,4
\{\{1,2\},\{3\}\}           ==  \{\{3\},\{2,1\}\}
\{\{1,2\},\{3\}\}           <>  \{\{1\},\{2,3\}\}
\pm 2                       ==  -2, 2
\pm 2                       <>  2
\frac{1\pm\sqrt5}{2}        ==  \frac{1-\sqrt5}{2}, \frac{1+\sqrt5}{2}
\{0, \pm1\}                 ==  -1, 0, 1
(\pm1, \pm2)                ==  (1,2),(1,-2),(-1,2),(-1,-2)
(\pm1, \mp2)                ==  (1,-2),(-1,2)
1, 2, \ldots, 5             ==  \{5,4,3,2,1\}
1, 3, \dots, 9              <>  1, 2, \ldots, 9
1,2,\dots,n                 ==  \{1, 2, \ldots, n\}
1,2,\dots,n-1               <>  1,2,\dots,n
\emptyset                   ==  \text{no solutions}
\{\}                        ==  \varnothing
\emptyset                   <>  0
(1,1,2) \text{ and its permutations}  ==  (1,2,1),(2,1,1),(1,1,2)
\text{all permutations of } (1,2)     <>  (1,2)
①③                          ==  1, 3
(a) 5, (b) 6                ==  5, 6
(a) 6, (b) 5                <>  (a) 5, (b) 6
"""
REGIONS = r"""
[1,2)                       ==  1 \le x < 2
[1,2]                       <>  [1,2)
(1,2)                       <>  [1,2]
[2,1]                       <>  [5,3]
2 > x \geq 1                ==  [1;2)
]1,2[                       ==  1<x<2
x >= 1                      ==  [1,+\infty)
x > 1                       <>  [1,\infty)
x > 1                       <>  x < 1
x > 1                       <>  y > 1
x > 1                       <>  1
1 < x                       ==  x \in (1,\infty)
x<0 \text{ or } x>1         ==  (1,\infty)\cup(-\infty,0)
x<0, x>1                    ==  (-inf,0) U (1,inf)
x<0 \text{ and } x>1        <>  (-\infty,0)\cup(1,\infty)
x>0 \text{ and } x<1        ==  (0,1)
x>0 \text{ or } x<1         <>  (0,1)
x>0 \text{ or } x<1         <>  x>0 \text{ and } x<1
x>0, x\neq1                 ==  (0,1)\cup(1,\infty)
x>0 \text{ or } x>1         <>  x>0
x>0, x>1                    <>  x>1
[0,1], [0,2]                <>  [0,2]
x\ne\pm1                    ==  \mathbb{R}\setminus\{-1,1\}
x \neq 2                    ==  (-\infty,2)\cup(2,\infty)
x \neq 2                    <>  2
(0,1]\cup(1,2)              ==  (0,2)
(0,1)\cup(1,2)              <>  (0,2)
[0,3]\cap[1,5]              ==  [1,3]
\{t \mid t\ge\sqrt2\}       ==  x\geqslant 2^{1/2}
\{x\in\mathbb{R} : 0<x<1\}  ==  (0,1)
\{x\in\mathbb{Z} : 0<x<3\}  <>  (0,3)
0<x<3, x\in\mathbb{Z}       <>  (0,3)
0<x<3, x\in\mathbb{R}       ==  (0,3)
\{x | x=0 \text{ or } x>1\} ==  \{0\}\cup(1,\infty)
\text{all real numbers}     ==  (-\infty,\infty)
x\in\mathbb{R}              ==  \mathbb{R}
R                           ==  (-\infty,\infty)
\text{all integers } n\ge2  ==  n\geq 2
\{x|x\in R, x\ne 3\}         ==  x\neq3
\mathbb{Z}                  <>  \mathbb{R}
(0^\circ,90^\circ]          ==  (0,\pi/2]
a \le x \le 2a              ==  [a,2a]
(k\pi,k\pi+1), k\in Z       ==  (n\pi, 1+n\pi)
[k\pi,k\pi+1]               <>  (k\pi, k\pi+1)
"""
NAMES = r"""
x=5                         ==  5
5                           ==  x = 5
y=5                         <>  x=5
\angle ABC = 30^\circ       ==  30
S_{\max}=4                  ==  4
\text{Area} = 4             ==  4
\text{The maximum is } 4    ==  4
\text{The answer is not } 4 <>  4
\sin x=1/2                  <>  \cos x=1/2
a+b=5                       ==  5
5                           <>  x+y=5
x^2+y^2=1                   <>  1
x=2x+1                      <>  2x+1
2+3=5                       ==  5
2+2=5                       <>  5
x=2+3=5                     ==  5
x=4=5                       <>  5
x=\frac13\approx0.33        ==  1/3
y=2, x=1                    ==  x=1, y=2
x=2, y=1                    <>  x=1, y=2
y=2, x=1                    ==  (1,2)
y=1, x=2                    <>  (1,2)
1, 2                        ==  x=1, y=2
2, 1                        <>  x=1, y=2
(y,x)=(2,1)                 ==  (x,y)=(1,2)
(x,y)=(1,2),(3,4)           ==  x=3,y=4 \text{ or } x=1,y=2
x=1,y=4;x=3,y=2             <>  (1,2),(3,4)
(x,y)\in\{(1,2),(3,4)\}     ==  (3,4),(1,2)
x=1 \text{ or } x=2         ==  2, 1
x=1, 2                      ==  x\in\{1,2\}
x_1=1, x_2=2                ==  2, 1
x_1=1, x_2=2                ==  x=2 \text{ or } x=1
3, 2, 1                     ==  x_1=1, x_2=2, x_3=3
a=b=1, c=2                  ==  (1,1,2)
\max=2, \min=1              ==  \text{minimum}=1, \text{maximum}=2
\max=1, \min=2              <>  \text{minimum}=1, \text{maximum}=2
Ann: 3, Bob: 4              <>  Ann: 4, Bob: 3
x(x-1)=0                    <>  0
x-y=3                       <>  y-x=3
a:b:c=1:3:2                 <>  a:b:c=1:2:3
Room 12                     ==  12
Over 12                     <>  12
March 5                     <>  April 5
f(x)\equiv 1                ==  f(x)=1
x_{1,2}=\pm3                ==  x_1=3, x_2=-3
x=5\text{ cm}               <>  x=5\text{ m}
(x,y)=(0,1)                 <>  \{0,1\}
5=x                         ==  5
5 \text{ when } x=2         ==  5
\angle{B}=\overline{CD}     ==  \angle B=CD
P(1,2)                      ==  (1,2)
\begin{cases}x=1\\y=2\end{cases}  ==  (1,2)
"""
EQUATIONS = r"""
2x-4y+6=0                   ==  x-2y+3=0
y=\frac{x+3}{2}             ==  x-2y+3=0
x-2y+4=0                    <>  x-2y+3=0
4x^2+9y^2=36                ==  \frac{x^2}{9}+\frac{y^2}{4}=1
x(x-y)=0                    <>  x-y=0
x=x+1                       <>  x=x+2
|z-i|=1                     <>  |z+i|=1
0=0                         <>  x=y
x+y=x+y                     <>  x+y=1
x=y^2                       <>  y=x^2
x+1=0                       ==  x=-1
3x=6                        <>  x=2
3x<6                        <>  x<2
2x+2y<2                     ==  x+y<1
-x-y<-1                     <>  x+y<1
x+y\le1                     <>  x+y<1
3>2                         <>  5>4
c>b>a                       ==  a<b<c
b<a<c                       <>  a<b<c
a, b, c                     ==  a<b<c
x\equiv 3 \pmod{7}          ==  x ≡ 3 (mod 7)
x\equiv 3 \pmod{7}          <>  x\equiv 3\pmod{8}
x\equiv 6 \pmod{14}         <>  x\equiv 3\pmod{7}
y^2=4x \ (x\neq0)           ==  4x=y^2, x\ne0
y^2=4x                      <>  y^2=4x \ (x\neq0)
y=x+1 \text{ or } y=-x      ==  x+y=0, x-y+1=0
"""
FAMILIES = r"""
f(t)=t^2                    ==  f(x)=x^2
y=x^2                       ==  f(x)=x^2
x^2                         ==  f(z)=z^2
f(t)=x^2                    <>  f(x)=x^2+x
f(y,x)=x-y                  <>  f(x,y)=x-y
f(1)=2                      <>  f(2)=2
a_k=2^k                     ==  a_n=2^n
a_n=2^n \ (n\ge1)           ==  2^n
a_n=2^n \text{ for all } n\in\mathbb{N}^*  ==  2^n
f(x)=cx+d                   ==  f(x)=ax+b
f(x)=cx+c                   <>  f(x)=ax+b
f(x)=cx \text{ for some constant } c  ==  f(x)=ax, a\in\mathbb{R}
f(x)=cx, c\in\mathbb{Z}     <>  f(x)=cx, c\in\mathbb{R}
f(x)=\pm x                  ==  f(x)=-x \text{ or } f(x)=x
f(x)=x                      <>  f(x)=-x \text{ or } f(x)=x
f(x)=1, g(x)=x              <>  f(x)=x, g(x)=1
\frac\pi2+2n\pi             ==  x=2k\pi+\frac\pi2, k\in\mathbb{Z}
\frac\pi2+n\pi              <>  2k\pi+\frac\pi2
k\pi, 1+k\pi                ==  n\pi \text{ or } 1+m\pi \ (m,n\in\mathbb{Z})
\{3m \mid m\in\mathbb{Z}\}  ==  3k, \text{ where } k \text{ is an integer}
(t,2t)                      ==  (k,2k)
(a,0)                       <>  (c,0)
xy                          <>  f(x)=cx
f(x)=1/x \text{ for all } x>0  ==  f(x)=1/x
f(n)=n \ \forall n\in\mathbb{Z}_{>0}  ==  f(n)=n
(t,3t)                      <>  (k,2k)
n \text{ if } n>2           <>  n
1 \text{ if } a>0, 2 \text{ if } a<0  <>  2 \text{ if } a>0, 1 \text{ if } a<0
\begin{cases}x & x\ge0\\-x&x<0\end{cases}  ==  \begin{cases}-x,&\text{if }x<0\\x,&0\le x\end{cases}
\begin{cases}x & x\ge0\\-x&x<0\end{cases}  <>  \begin{cases}x&x<0\\-x&x\ge0\end{cases}
"""
MATRICES = r"""
\begin{bmatrix}1&0.5\\3&4\end{bmatrix}  ==  \begin{pmatrix} 1 & 1/2 \\ 3 & 4 \end{pmatrix}
\begin{pmatrix}1&3\\2&4\end{pmatrix}    <>  \begin{pmatrix}1&2\\3&4\end{pmatrix}
\begin{vmatrix}1&2\\3&4\end{vmatrix}    <>  \begin{pmatrix}1&2\\3&4\end{pmatrix}
\begin{pmatrix}1&2\end{pmatrix}         <>  \begin{pmatrix}1\\2\end{pmatrix}
\left[\begin{array}{cc}1&2\\3&4\end{array}\right]  ==  [[1,2],[3,4]]
\frac12\begin{pmatrix}2\\4\end{pmatrix} ==  (1,2)
[1,2]                                   ==  \begin{pmatrix}1\\2\end{pmatrix}
\begin{pmatrix}a\\b\end{pmatrix}        ==  (a,b)
(1,2)^T                                 ==  \begin{pmatrix}1\\2\end{pmatrix}
(1,2,3,4)                               <>  \begin{pmatrix}1&2\\3&4\end{pmatrix}
"""
CHOICES_AND_TEXT = r"""
(C)                         ==  C
\textbf{(C)}                ==  \text{C}
(c)                         ==  C
Option C                    ==  C.
B                           <>  C
C                           ==  \textbf{(C)}\ 12
12                          ==  \textbf{(C) }12
C \text{ (12)}              ==  C
C) 12                       ==  C
C. 12                       ==  12
(B) 12                      <>  (C) 12
(C) 13                      <>  (C) 12
(A) 1 (C) 2                 <>  A
(A) \text{ or } (C)         <>  A
A, C                        <>  A
A, C                        ==  AC
ACB                         <>  ABC
\text{Tuesday}              ==  tuesday
\text{an ellipse}           ==  Ellipse.
dog                         <>  god
no                          <>  on
\text{not even}             <>  even
Yes, it can                 ==  yes
Yes, no                     <>  yes
yes, no                     <>  no, yes
Ann and Bob                 ==  Bob and Ann
True                        <>  False
"""
TABLES = {name: table for name, table in globals().copy().items() if name.isupper()}


def rows():
    for kind, table in TABLES.items():
        for line in table.strip().splitlines():
            accepted = " == " in line
            answer, gold = (side.strip() for side in line.split(" == " if accepted else " <> "))
            yield pytest.param(answer, gold, accepted, id=f"{kind.lower()}: {answer} | {gold}")


@pytest.mark.parametrize(("answer", "gold", "accepted"), list(rows()))
def test_pair(answer, gold, accepted, no_worker):
    assert equivalent(answer, gold) is accepted
    assert check_answer(answer, gold) is not Verdict.TIMED_OUT


@pytest.mark.parametrize("gold", ["\frac{1}{2}", "2\times\frac14", "\boxed{0.5}"])
def test_backslashes_lost_to_control_characters_are_restored(gold):
    assert equivalent("1/2", gold)
