/**
 * Facts from the EPSG Geodetic Parameter Dataset v10.076 (2022-08-31), which IOGP owns and publishes at
 * epsg.org, as held in PROJ 9.1.1. Written by `scripts/epsg-codes.js`; run that to change it.
 */

/** Runs of 2D systems: a code, and how many follow it. */
export const GEOGRAPHIC = `
2y3 2 3 1t h 2n:f h:7 9:9 e:6 b:3 n 6 13:1k 1m:7 a:s u:1z 21:d f:d g 2 2 3t 7 5 8 7 1t 3 16:1a 1l:30
40:a c:8 a:1 26:3 34 3b 2o:1 5 d 6 c 1o g e 6 5 6 2 8 c 1m d 3 m z 3 j f w 2g 5p 6x 20 2w 7 4 3 14
8f 12 25 2q:2 b 2 2e 3 4 3 19 2 2 2 w b 2 2 19 3 3 6i 8m 3 34 1a 11 5 4c:1 18 42 5 3 6 3 3 3 2o 24:1
4 i 2o 3w 9 5 3b 16 s c 2 5 16 n:s v 3 3 3 2 3 2 y:4 6:a d 3 1t 8 5 v 1s 3 2 15 5 a o v 8 8 4 j 1e h
4:1 21 45 6 11 g 3 5 e 2 3 2 2a 5 1w p 5 5 g 7qz 8
`

/** Runs, likewise. */
export const PROJECTED = `
1jk:50 58:2w 2y:iv ix:mo mq:9 j 2:2 b:4 7:k m 3 g:c h:3 h:5 d m:8 q:2 5:3 5:1 7:4 6:6 z b:1 b:3 8:7
f b:1 5:1 6:3 3g 4t:p r:h k:2 i:2 7 5 4 3 a:5 7:1r 1w 9:l 27 5:4 36:y 1a a 4 d g:p 4f:4 r:1 7 l:3
10:p 1q:l 1i 2:2 b:1 9 4 6:6 d 3:6 n:j o 4:1 5 4:2 8 6:6 c:2 6:1 6 f:1 5:2 9 1o:7 a 3 3 7:3 b n:3
5:2 5 7:9 k:2 9 3:l q:1 8 r:2 4 2 2:8 a 2:1 3 3:6 a 4:h j:3 i 3h b:1 3 3 2 e h:2 4:1 8 3 6:3 p:j
3l:23 26:1 d 1n:2 4 6:1 y:v 1r 5 4 c:k m:6 c 4:6 f:6 a 2:6s 71 n:n y 4:2 d:3 c:6 1g:27 2b:1 3 5:1
4:1 5:3 v 7:3 9:2 p:3 6 4 i 7 5:1 9:2 1g:d h:8 z:j m:1 b 37:35 39:2 4a:39 4k:4 1r:w 10:4 8:2 4:2 m:6
k:e w:1 5:1 5 c 2k:1 m:j m:1 9:1 e:1 7:3 h:1 6 2:3 5:26 2a 2:3 5:1 3 2 2 2 3:2 4:a c:2 4 2 2 2 2:2
2f:11 15:1 r:6 8 4 4 12 8 e:1 1r:b d 2:3 5:2 3v:2 5 4:1 6:1 3q a:4 l:2 1a 5:2 16:1 2h:1 2u 8:1 5:5
11 e:d g:1 s:1 3 2 b 6:2 d:1 b:2 5 b 17 2:4 b 6 4 a 4 d:3 1g h 3:6 b:7 b 4w 4 2 h:2 c 3:1 4 p 7:1 d
5 r:1 s:18 1c 5:1 6 f 1c 2 2 k 5 5 7qh 2:s 12 5:3 h:s 1z:3 35:a 2s:a 2g:4 1r 13:1 70:1 w:2 2a:s u:2
1y:s v:2 1o:2 5 1c:2 1n:1l 2c:1 g:1l 2y:a 14:a k:a r 7s:2 11:1 22:3 5:3 3s:1 1n:1 28:6 a:6 a:6 g:f
r:2 5:1 4:7 j:3 d 2 2 2 2 2 2 2 2 2 7 7:f p 5:1 b:9 17:1 g:f 1j:3 1n:4 2e:f w 2:5 7:9 1g 7:f w n:3 8
a 1g 4f:3 11:a 1q 5 40:1 5e 7f 3m:n 10:6 b:7 9:8 1o:2 2t:1 1h 2s 2x:1 6:2 v:5 s:d 3m 1b:1 o t 3a:2
2r:4 1o:5 e:2 31 6f 4g:4 8l 3k:a 1k 1c 77:4 1a 2m:1 1o:2 15 4f:1 15 1o 9:l s:v 11:l p:8 a:2 a:4 8:7
b:7 b:t 1e:8 a:m s:h j:1e 2h:3 2b 28 5:r 1h:2 x:1 2s:7 12 1r:1 8 1p:3 a:3 a:3 a:3 31 dn:2 15 38:a
1i:u 1o:u 3u av:1 31:1 i:4 1e:4 9:8 a:8 x:1 35 12 2 2 2 2 2 2 2 6y:1 1t:2 12:1 33:1 m:3 t:3 79:i 13
3v:1 48:3 6m:3 1q:1 9 6c 2l x g:1 29:8 e:3 a:4 6:g j 1y 2j:8 1v:1 20 2s 3u:1 1q:1 1t:12 14:q s:p s:1
3:3 a:3 7:5 h:2 6 3:n q:q s 3:3 g:j l:1n 2s:1n 2s:1n 2s:1n 2r:1v 2s:1p 1u
`

/** Runs of geocentric and vertical systems. */
export const OTHER = `
2y6 x v:1 e 2s 13 y 6 6x 2:8 a 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2:1 3 2 1f i 7 3 5 6 2 23
92 2 2 2 2 2 2 2:1 3 7 2 2:a c 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2
2 2 2 d 52 2 j n 7 6 c 1j 5 a 4 5 b 6 5 5:1 b c 2o 1l e x 6 3:l 2t:5 8:2i 3b:1 3 c i:d n 1l 59:3
1c:9 3n 8 3 3 y:3 6 7n:6 9 j r:2 b 25 3r i 18 3 4 3 2b 1r 3 6i 23:1 5p:1 5 2 2 2 2 d 2 2 3 f:1 8 2a
7 j h 5 2 2:1 12 5 4:2 q 2 2 2 2 2 2 2 2 w 6 8 3 1z:3 y 5 3u:1 3 3 5 4 5 3 3 d:1 2j:1 l j 4 o 4 5 2z
2 3o 8 7:1 7 3b p 14 g:1 7:1 7 4 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 1i 3 3 3 5 1j 3 1l 8 8 5 v 1r a b 8
5 8:1 5 b 4 o 4 g r b:1 3:a 1n 7 a 3 22 2x:1 d 3 3 3 3 6 d 6 l:1 w m 5 34 v 4 1p 7q4 y:2 5
`

/** Runs of projected and vertical systems in feet. */
export const IN_FEET = `
1pq:2 t:2 5 9:1 4:1 4 7:2 gb:2 t:2 5 8:1 4:1 8:2 1z 2 2e 7r 2 3a 2 2 2x 2 3 c t 2 8 2 2 8 k 3 3 1gy
q ea:4 d 6y e 2 2 2d 2 3 g u 2 a 2 2 9 5z 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2
2 2 2 2 2 2 2 2 2 2 5 h 2 6g:8 pv:1 f:3 4j 2c 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 f9 8lt
`

/** Runs of projected and vertical systems in US survey feet. */
export const IN_SURVEY_FEET = `
1nv 13 a l:p t:1 3:7 a:1 4:1 3:5 9:6 gb:p t:1 3:6 9:1 4:5 9:6 14:4 3h 2 b 79 2 13 d:l o:5 a:8 y 2 3
2 2 2 2 2 2 2 2 2 2 2 3 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 7:a m 2 2 c 2 8 2 2 2 2 2 2 2 2 2 2 2
2 8 2 8 2 2 4 2 2 2 4 2 2 2 3 3 3 3 2 2 2 4 2 2 s:b p:7 6m:1 6a 52:e j:f k:1 h:2 wg:2 n 8:1 1c du:2
4e:2 1h 2 3 2 2 2 2 2 2 2 2 2 2 2 3 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 5 2 2 2 2 9 2 2 2 3 7 2 2
2 2 2 2 2 2 2 2 2 2 2 6 2 2 2 8 2 3 4 2 2 2 4 2 2 2 2 3 2 2 2 2 2 2 2 2 3 2 2 2 7:2 8 6v 17 2 15 v
1o:d 1z 4 3i 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2
2 2 2 2 2 2 2 2 2 2 2 2 61:1m cg:1 h:1 13 2 3 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2 2
2 2 2 2 2 2 2 2 2 2 2 5 3 2 3 4 4 4 3 2 2 2 2 2 3 3 4 4 2 4a 2 2 3 3n:b d 2:3 5:2 xm:1 d3p:v 11:l
p:8 a:2 a:2 10:n 3z6:2 4:q s:p v:3 a:3 p 1t:3 dw:3
`

/** A code, and how far from it that of its 2D system is. */
export const GEOGRAPHIC_3D = `
2y7:1 1t:1 3l:6 n:6 y:1 6:1 6v:-1 2:-3 a:-4j 2:-4h 2:-5c 2:-2f 2:-1s 2:-5l 2:-4y 2:77 2:8q 2:-6b
2:76 2:-5t 2:-5g 2:-4v 2:-4y 2:-5i 2:71 2:72 2:-5p 2:6q 2:-60 2:7c 2:75 3:7l 2:7l 26:-3 3:1 3:3 8:a
2:1 23:1 92:-3a 2:-3d 2:-3h 2:-3k 2:-3n 2:-3q 2:-3t 3:-3z 2:-42 7:-4e 2:-4i c:-4z 2:-53 2:-67 2:-5a
2:-6j 2:-kz 2:-lq 2:-kz 2:-iv 2:-i8 2:-m1 2:-le 2:-7y 2:-9b 2:-80 2:-7u 2:-mv 2:-9e 2:-md 2:-m0
2:-lf 2:-li 2:-m2 2:-9j 2:-90 2:-9k 2:-99 2:-md 2:-9y 2:-i5 2:-mq 2:-8p 2:-if 2:-if 2:-8r 2:-8q
2:-8r 2:-8o 2:-8n 2:-8o d:1 6h:1 6:1 c:1 1o:1 j:-2 b:1 6:1 5:1 6:1 2:1 8:1 c:1 2o:1 1l:1 f:1 w:1
6m:-45 1j:1 6x:1 4w:1 9:-1 2:1 3:1 14:1 8f:1 12:1 25:1 5h:1 3:1 4:1 3:1 19:1 2:1 2:1 2:1 2:16 u:1
d:1 2:1a 1c:1 3:1 6i:1 7x:12s 2:12r 2:12q 2:12p 2:12o d:1dw 2:1dv 2:1 3:1 34:1 j:ts r:1 11:1 5:1
f:u8 1:u8 1:u8 1:u8 1:u8 1:u8 1:u8 1:u8 1:u8 1:u8 1:u8 1:u8 1:u8 3:vs 2:vr 2:vq 2:vp 2:vo 2:vn 2:vm
2:vl 2:vk 4a:1 42:1 4:2 4:1 5:2 4:1 3:1 3:1 41:il 4:ii n:1 4:1 34:8u 2:1 3w:1 e:1 3b:1 2a:1 2:1 5:1
a:1k 2:1j 2:1i 2:1h 2:1g 2:1f 2:1e 2:1d 2:1c 2:1b 2:1a 2:19 2:18 2:17 2:16 2:15 2:1 1i:1 3:1 3:1 3:1
2:1 3:1 2:1 1h:1 3:1 1t:1 8:1 5:1 v:1 2c:-3tn q:1 f:1 o:1 1b:1 2i:1 25:1 45:1 6:1 1h:1 m:1 2:1 3:1
2:1 32:-4eo 2o:1 7r7:1
`

/** A code, and those of its horizontal and vertical systems. */
export const COMPOUND = `
30d:1uh:4et 1:3w8:4et 1:3w8:30c 5e:35p:4h3 1:35q:4h3 1:35r:4h3 1:35s:4h3 xu:43o:43p 50:3al:4ef
1:37c:4ef 1:3o7:4ef 1i:jxj:4gn 1:jxk:4gn 1:jxl:4gn 16:4bg:4bh u:3kb:4bx 1y:1nu:4ew 1:1nu:4ex
8:l9v:4ew 1:l9y:4ex 3g:4du:4gn 1:4dv:4gn 1:4dw:4gn 1:4dx:4gn a:2bi:4bx 1:2bj:4bx 1:2bk:4bx 1:2bl:4bx
1:2bm:4bx 1:2bn:4bx 1:2bo:4bx 1:2bp:4bx 1:2bq:4bx 1:2br:4bx 1:2bs:4bx 1:2bt:4bx 1:2bu:4bx 2d:3aa:4l1
3:3xt:4l1 1:3xu:4l1 1:3xv:4l1 1:3xw:4l1 1:3xx:4l1 1:3xy:4l1 1:3xz:4l1 1:3y0:4l1 1:3y1:4l1 1:3y2:4l1
1:3y3:4l1 1:3y4:4l1 1:3y5:4l1 1:3y6:4l1 1:3y7:4l1 1:3y8:4l1 1:3y9:4l1 1:3ya:4l1 1:3yb:4l1 1:3yc:4l1
1:3yd:4l1 1:3ye:4l1 1:3yf:4l1 1:3yg:4l1 1:3yh:4l1 1:3yi:4l1 1:jxj:4l1 1:jxk:4l1 1:jxl:4l1 1:jxm:4l1
1:jxn:4l1 1:jxo:4l1 4o:3aa:4gg 1:3xt:4gg 1:3xu:4gg 1:3xv:4gg 1:3xw:4gg 1:3xx:4gg 1:3xy:4gg 1:3xz:4gg
1:3y0:4gg 1:3y1:4gg 1:3y2:4gg 1:3y3:4gg 1:3y4:4gg 1:3y5:4gg 1:3y6:4gg 1:3y7:4gg 1:3y8:4gg 1:3y9:4gg
1:3ya:4gg 1:3yb:4gg 1:3yc:4gg 1:3yd:4gg 1:3ye:4gg 1:3yf:4gg 1:3yg:4gg 1:3yh:4gg 1:3yi:4gg 1:jxj:4gg
1:jxk:4gg 1:jxl:4gg 1:jxm:4gg 1:jxn:4gg 1:jxo:4gg e:o7e:4em 4f:4vi:4ef 8c:3k9:54n 1:2fm:54n
1:2fn:54n 1:2fo:54n 1:2fp:54n 1:2a3:54n 1:2a4:54n 1:2a5:54n 1:2fq:54n 1:2fr:54n 1:2fs:54n 1:2a6:54n
1:2a7:54n 1:2a8:54n 1:2a9:54n 1:2aa:54n 1:2wh:54n v:3k4:55y 1:558:55z 3:3bh:55x 4r:2z5:2z3 m:2mb:2z3
o:3o5:5c4 a:2mu:5c4 d5:3pj:4ew 1:la6:4ev 1:la6:4ew 1:la7:4ew 1:36k:4eu 1:ldg:4ed 1:3aj:4ee 1:opx:4ee
1:3b5:4el 1:3aa:4f6 1:36u:4f0 1:l9w:4ev 1:l9w:4ev 1:l9x:4ev 1:3bh:4ez 1:mdc:4el 1:jxk:4h3 1:jxl:4h3
1:1p0:4h3 1:1p1:4h3 1:1p2:4h3 1:l9w:4ew 1:l9x:4ew 1:3aa:4c5 er:62u:634 1:62z:635 1:633:636
ax:3nv:6dm 1:3nv:6dn a:3aa:6g5 a:2xw:4em 96:1pq:6ck 1:1pr:6ck 1:1ps:6ck 1:1qj:6ck 1:1qk:6ck
1:1ql:6ck 1:1qo:6ck 1:1qx:6ck 1:1qy:6ck 1:1r1:6ck 1:1r2:6ck 1:1r5:6ck 1:2nd:4wo 1:2ne:4wo 1:1pt:4wo
1:1pu:4wo 1:1pv:4wo 1:1pw:4wo 1:1px:4wo 1:1py:4wo 1:1pz:4wo 1:1q0:4wo 1:1q1:4wo 1:1q2:4wo 1:1q3:4wo
1:1q6:4wo 1:1q4:4wo 1:1q5:4wo 1:1q7:4wo 1:1q8:4wo 1:1q9:4wo 1:1qa:4wo 1:1qb:4wo 1:2nf:4wo 1:2ng:4wo
1:2ad:4wo 1:2ae:4wo 1:2mx:4wo 1:2my:4wo 1:2mz:4wo 1:2n0:4wo 1:1qe:4wo 1:1qf:4wo 1:2nv:4wo 1:2nw:4wo
1:kpr:4wo 1:kps:4wo 1:1qg:4wo 1:1qh:4wo 1:1qi:4wo 1:kpt:4wo 1:kpu:4wo 1:kpv:4wo 1:1qm:4wo 1:1qn:4wo
1:kpw:4wo 1:2n1:4wo 1:2n2:4wo 1:2n3:4wo 1:2nh:4wo 1:2n4:4wo 1:1qp:4wo 1:1qq:4wo 1:1qr:4wo 1:1qs:4wo
1:1qt:4wo 1:1qu:4wo 1:1qv:4wo 1:1qw:4wo 1:2vq:4wo 1:2vr:4wo 1:1qz:4wo 1:1r0:4wo 1:1r3:4wo 1:1r4:4wo
1:2ni:4wo 1:3ft:4wo 1:2nz:4wo 1:1r6:4wo 1:1r7:4wo 1:1r8:4wo 1:1r9:4wo 1:1ra:4wo 1:1rb:4wo 1:2qw:4wo
1:2r2:4wo 1:2r3:4wo 1:4cu:4wo 1:1rf:4wo 1:1rg:4wo 1:1rh:4wo 1:1ri:4wo 1:kpx:4wo 1:kpy:4wo 1:1rj:4wo
1:1rk:4wo 1:1rl:4wo 1:2vs:4wo 1:2vt:4wo 1:2vu:4wo 1:2vv:4wo 1:ks1:4ef 1:ks2:4ef 1:ks3:4ef 1:ks4:4ef
1:ks5:4ef 1:ks6:4ef 1:ks7:4ef 1:ks8:4ef 1:ks9:4ef 1:ksa:4ef 1:ksb:4ef 1:ksc:4ef 1:ktw:4ef 1:ktx:4ef
1:kty:4ef 2p:6vg:6vj ae:3aa:4el 3:3aa:75z 1:3aa:760 g:76c:76f 1q:787:4ed 6:78d:4ed e:78r:4ed
y:3aa:78t 1:3aa:78u 1:3aa:4ed 1:3aa:5y3 1:3aa:4fg 1:3aa:4fi 1:3aa:4fm 1:3aa:4fq 1:3aa:4fp j:3aa:4f7
1:3aa:4f8 2:3aa:7aj 5:7ao:4ed 5:61w:7aq 1:61w:4en 1:3az:4en 10:3aa:75m 1:3bs:75m 1:4qf:4qc 1:4qf:4qa
1:4qf:4qb 1:3aa:4gm 1:3aa:796 1:3aa:78y 1:3aa:78w 1:3aa:78x 1:35d:795 1:35d:790 1:35d:791 1:35d:793
1:35d:794 1:35d:78z 1:35d:792 1:632:636 1:3c6:2z3 1:4bd:4bh 1:779:77b 1:44c:753 1:4vi:54h 1:4vi:54i
1:4vp:54k 1:4vp:54g 1:4vm:54j 1:37r:3fc 1:37r:61r 1:7b2:7b3 1:3kg:4fv 1:48h:4fx 1:48h:4c0 1:48h:4c1
1:48h:4c3 1:48h:4c4 1:48h:71m 1:48h:4fw 1:7jl:4ew 1:7jl:4ex 1:3nx:77r 1:3fz:4gw 1:3im:71m 1:6xy:75r
1:6d8:74t 34:7hi:7g2 1:7hi:7g3 1c:3c6:4eq 2:3c6:4gd 4:7hp:54n 3:7ht:54n 1:2fr:74t 8:3aa:40u
1:3aa:7i1 1:3aa:7i2 h:7il:4ed k:7j5:4ed 5:7ja:4ed i:7jq:4ew 2d:7m5:4ed b:7mg:4ed 2:3aa:7go e:1o9:4ge
a:3aa:4em d:ldg:7aj 2:1nx:7aj 2:3aa:61p 4:4du:7nn 1:4dv:7nn 1:4dw:7nn 1:4dx:7nn 1:4du:7nr 1:4dv:7nr
1:4dw:7nr 1:4dx:7nr 9:7o7:4ed 4:3lf:68p 1:43w:68p 1:68m:68p 1:2cx:68p 1:43x:68p 1:68o:68p f:7ov:4ed
5:7p0:4ed 5:7p5:4ed 7qf:3aa:ffk 2:ffm:4ed y:6d2:fgi 1:6cw:fgj 5:7b2:fgk
`
