edition 2021
// 40 unused variables must not hide `n` from `auto`.
include lib.nat
val p : ∀n∈nat, n + 0 ≡ n =
  take n;
  let y0 = succ n; let y1 = succ n; let y2 = succ n; let y3 = succ n; let y4 = succ n;
  let y5 = succ n; let y6 = succ n; let y7 = succ n; let y8 = succ n; let y9 = succ n;
  let y10 = succ n; let y11 = succ n; let y12 = succ n; let y13 = succ n; let y14 = succ n;
  let y15 = succ n; let y16 = succ n; let y17 = succ n; let y18 = succ n; let y19 = succ n;
  let y20 = succ n; let y21 = succ n; let y22 = succ n; let y23 = succ n; let y24 = succ n;
  let y25 = succ n; let y26 = succ n; let y27 = succ n; let y28 = succ n; let y29 = succ n;
  let y30 = succ n; let y31 = succ n; let y32 = succ n; let y33 = succ n; let y34 = succ n;
  let y35 = succ n; let y36 = succ n; let y37 = succ n; let y38 = succ n; let y39 = succ n;
  auto
