(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.generated.Quantities lines.Jacobi.
Import Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

(** (A.1): lam_s lam_n == lam_d lam_c *)
Theorem A_1_text_1 :
  couplings ->
  lam_n * lam_s = lam_c * lam_d.
Proof. by_jacobi F. Qed.

(** (A.1): lam_d lam_c == 1 *)
Theorem A_1_text_2 :
  couplings ->
  lam_c * lam_d = 1.
Proof. by_jacobi F. Qed.

(** (A.2): sn(eta)^2 == -lam_n/k *)
Theorem A_2_1 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta ->
  sn eta ^+ 2 = - lam_n / k.
Proof. by_jacobi F. Qed.

(** (A.2): cn(eta)^2 == lam_n minus(lam_n)/(t minus(t)) *)
Theorem A_2_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta ->
  cn eta ^+ 2 = lam_n * minus lam_n / (t * minus t).
Proof. by_jacobi F. Qed.

(** (A.2): lam_n minus(lam_n)/(t minus(t)) == 1 + lam_n/k *)
Theorem A_2_3 :
  couplings ->
  lam_n * minus lam_n / (t * minus t) = 1 + lam_n / k.
Proof. by_jacobi F. Qed.

(** (A.2): dn(eta)^2 == lam_n minus(lam_n)/(z minus(z)) *)
Theorem A_2_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta ->
  dn eta ^+ 2 = lam_n * minus lam_n / (z * minus z).
Proof. by_jacobi F. Qed.

(** (A.2): lam_n minus(lam_n)/(z minus(z)) == k lam_n + 1 *)
Theorem A_2_5 :
  couplings ->
  lam_n * minus lam_n / (z * minus z) = 1 + k * lam_n.
Proof. by_jacobi F. Qed.

(** (A.3a): t == exp(-2 Kv) *)
Theorem A_3a_1 :
  couplings ->
  t = 1 / exp_2Kv.
Proof. by_jacobi F. Qed.

(** (A.3a): plus(t) == cosh(2 Kv) *)
Theorem A_3a_2 :
  couplings ->
  plus t = cosh_of exp_2Kv.
Proof. by_jacobi F. Qed.

(** (A.3a): minus(t) == -sinh(2 Kv) *)
Theorem A_3a_3 :
  couplings ->
  minus t = - sinh_of exp_2Kv.
Proof. by_jacobi F. Qed.

(** (A.3b): z == tanh(Kh) *)
Theorem A_3b_1 :
  couplings -> 1 + exp_2Kh != 0 ->
  z = tanh_half_of exp_2Kh.
Proof. by_jacobi F. Qed.

(** (A.3b): plus(z) == coth(2 Kh) *)
Theorem A_3b_2 :
  couplings -> 1 + exp_2Kh ^+ 2 != 0 -> tanh_half_of (exp_2Kh ^+ 2) != 0 ->
  plus z = 1 / tanh_half_of (exp_2Kh ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.3b): minus(z) == -csch(2 Kh) *)
Theorem A_3b_3 :
  couplings -> sinh_of exp_2Kh != 0 ->
  minus z = - 1 / sinh_of exp_2Kh.
Proof. by_jacobi F. Qed.

(** (A.3c): dual(z) == exp(-2 Kh) *)
Theorem A_3c_1 :
  couplings -> 1 + exp_2Kh != 0 -> 1 + tanh_half_of exp_2Kh != 0 ->
  dual (tanh_half_of exp_2Kh) = 1 / exp_2Kh.
Proof. by_jacobi F. Qed.

(** (A.3c): plus(dual(z)) == cosh(2 Kh) *)
Theorem A_3c_2 :
  couplings -> 1 + exp_2Kh != 0 -> 1 + tanh_half_of exp_2Kh != 0 ->
  dual (tanh_half_of exp_2Kh) != 0 ->
  plus (dual (tanh_half_of exp_2Kh)) = cosh_of exp_2Kh.
Proof. by_jacobi F. Qed.

(** (A.3c): minus(dual(z)) == -sinh(2 Kh) *)
Theorem A_3c_3 :
  couplings -> 1 + exp_2Kh != 0 -> 1 + tanh_half_of exp_2Kh != 0 ->
  dual (tanh_half_of exp_2Kh) != 0 ->
  minus (dual (tanh_half_of exp_2Kh)) = - sinh_of exp_2Kh.
Proof. by_jacobi F. Qed.

(** (A.3d): dual(t) == tanh(Kv) *)
Theorem A_3d_1 :
  couplings -> 1 + exp_2Kv != 0 ->
  dual t = tanh_half_of exp_2Kv.
Proof. by_jacobi F. Qed.

(** (A.3d): plus(dual(t)) == coth(2 Kv) *)
Theorem A_3d_2 :
  couplings -> 1 + exp_2Kv ^+ 2 != 0 -> tanh_half_of (exp_2Kv ^+ 2) != 0 ->
  plus (dual t) = 1 / tanh_half_of (exp_2Kv ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.3d): minus(dual(t)) == -csch(2 Kv) *)
Theorem A_3d_3 :
  couplings -> sinh_of exp_2Kv != 0 ->
  minus (dual t) = - 1 / sinh_of exp_2Kv.
Proof. by_jacobi F. Qed.

(** (A.11a): lam == (-k^2 sn(eta)^2 sn(u)^2 + 1)/(k (-sn(eta)^2 + sn(u)^2)) *)
Theorem A_11a_1 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> k != 0 -> sn (u - eta) != 0 ->
  sn (u + eta) != 0 -> sn u ^+ 2 - sn eta ^+ 2 != 0 ->
  lam = (1 - k ^+ 2 * sn eta ^+ 2 * sn u ^+ 2) / (k * (sn u ^+ 2 - sn eta ^+ 2)).
Proof. by_jacobi F. Qed.

(** (A.11a): zeta == (-k^2 sn(tilde(eta))^2 sn(tilde(u))^2 + 1)/(k (-sn(tilde(eta))^2 +
    sn(tilde(u))^2)) *)
Theorem A_11a_2 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> values_at_half_iK' ->
  mirrors eta -> mirrors u -> sn (u - eta) != 0 -> k != 0 ->
  sn (tilde u) ^+ 2 - sn (tilde eta) ^+ 2 != 0 ->
  zeta = (1 - k ^+ 2 * sn (tilde eta) ^+ 2 * sn (tilde u) ^+ 2) / (k * (sn (tilde u) ^+ 2 - sn
      (tilde eta) ^+ 2)).
Proof. by_jacobi F. Qed.

(** (A.11b): dual(lam) == -dual(k sn(u)^2)/dual(k sn(eta)^2) *)
Theorem A_11b_1 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> k != 0 -> sn (u - eta) != 0 ->
  sn (u + eta) != 0 -> 1 + lam != 0 -> 1 + k * sn eta ^+ 2 != 0 -> dual (k * sn eta ^+ 2) != 0 ->
  1 + k * sn u ^+ 2 != 0 ->
  dual lam = - dual (k * sn u ^+ 2) / dual (k * sn eta ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.11b): dual(zeta) == -dual(k sn(tilde(u))^2)/dual(k sn(tilde(eta))^2) *)
Theorem A_11b_2 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> values_at_half_iK' ->
  mirrors eta -> mirrors u -> sn (u - eta) != 0 -> 1 + zeta != 0 ->
  1 + k * sn (tilde eta) ^+ 2 != 0 -> dual (k * sn (tilde eta) ^+ 2) != 0 ->
  1 + k * sn (tilde u) ^+ 2 != 0 ->
  dual zeta = - dual (k * sn (tilde u) ^+ 2) / dual (k * sn (tilde eta) ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.15): k sn(u) sn(v) == k (cn(u - v) - cn(u + v))/(dn(u - v) + dn(u + v)) *)
Theorem A_15_1 :
  quadratic u -> quadratic v -> adds u v -> subtracts u v -> dn (u - v) + dn (u + v) != 0 ->
  k * sn u * sn v = k * (cn (u - v) - cn (u + v)) / (dn (u - v) + dn (u + v)).
Proof. by_jacobi F. Qed.

(** (A.15): k (cn(u - v) - cn(u + v))/(dn(u - v) + dn(u + v)) == (dn(u - v) - dn(u + v))/(k (cn(u -
    v) + cn(u + v))) *)
Theorem A_15_2 :
  quadratic u -> quadratic v -> adds u v -> subtracts u v -> dn (u - v) + dn (u + v) != 0 ->
  k != 0 -> cn (u - v) + cn (u + v) != 0 ->
  k * (cn (u - v) - cn (u + v)) / (dn (u - v) + dn (u + v)) = (dn (u - v) - dn (u + v)) / (k * (cn
      (u - v) + cn (u + v))).
Proof. by_jacobi F. Qed.

(** (A.16a): exp(gamma) == -k (cn(2 eta) + cn(2 u))/(-dn(2 eta) + dn(2 u)) *)
Theorem A_16a_1 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> doubles eta -> doubles u ->
  k != 0 -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> dn (u *+ 2) - dn (eta *+ 2) != 0 ->
  lam = - k * (cn (eta *+ 2) + cn (u *+ 2)) / (dn (u *+ 2) - dn (eta *+ 2)).
Proof. by_jacobi F. Qed.

(** (A.16a): -k (cn(2 eta) + cn(2 u))/(-dn(2 eta) + dn(2 u)) == (-dn(2 eta) - dn(2 u))/(k (-cn(2
    eta) + cn(2 u))) *)
Theorem A_16a_2 :
  quadratic eta -> doubles eta -> quadratic u -> doubles u -> dn (u *+ 2) - dn (eta *+ 2) != 0 ->
  k != 0 -> cn (u *+ 2) - cn (eta *+ 2) != 0 ->
  - k * (cn (eta *+ 2) + cn (u *+ 2)) / (dn (u *+ 2) - dn (eta *+ 2)) = (- dn (eta *+ 2) - dn (u *+
      2)) / (k * (cn (u *+ 2) - cn (eta *+ 2))).
Proof. by_jacobi F. Qed.

(** (A.16b): cosh(gamma) == -k (cn(2 eta) dn(2 eta) + cn(2 u) dn(2 u))/(-dn(2 eta)^2 + dn(2 u)^2) *)
Theorem A_16b :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> doubles eta -> doubles u ->
  k != 0 -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> dn (u *+ 2) ^+ 2 - dn (eta *+ 2) ^+ 2 != 0 ->
  cosh_of lam = - k * (cn (eta *+ 2) * dn (eta *+ 2) + cn (u *+ 2) * dn (u *+ 2)) / (dn (u *+ 2) ^+
      2 - dn (eta *+ 2) ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.16c): sinh(gamma) == -k (cn(2 eta) dn(2 u) + cn(2 u) dn(2 eta))/(-dn(2 eta)^2 + dn(2 u)^2) *)
Theorem A_16c :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> doubles eta -> doubles u ->
  k != 0 -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> dn (u *+ 2) ^+ 2 - dn (eta *+ 2) ^+ 2 != 0 ->
  sinh_of lam = - k * (cn (eta *+ 2) * dn (u *+ 2) + cn (u *+ 2) * dn (eta *+ 2)) / (dn (u *+ 2) ^+
      2 - dn (eta *+ 2) ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.17a): exp(I phi) == (-ds(2 eta) - ds(2 u))/(-cs(2 eta) + cs(2 u)) *)
Theorem A_17a_1 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> doubles eta -> doubles u ->
  sn (u - eta) != 0 -> sn (eta *+ 2) != 0 -> sn (u *+ 2) != 0 -> cs (u *+ 2) - cs (eta *+ 2) != 0 ->
  zeta = (- ds (eta *+ 2) - ds (u *+ 2)) / (cs (u *+ 2) - cs (eta *+ 2)).
Proof. by_jacobi F. Qed.

(** (A.17a): (-ds(2 eta) - ds(2 u))/(-cs(2 eta) + cs(2 u)) == (-cs(2 eta) - cs(2 u))/(-ds(2 eta) +
    ds(2 u)) *)
Theorem A_17a_2 :
  quadratic eta -> doubles eta -> quadratic u -> doubles u -> sn (eta *+ 2) != 0 ->
  sn (u *+ 2) != 0 -> cs (u *+ 2) - cs (eta *+ 2) != 0 -> ds (u *+ 2) - ds (eta *+ 2) != 0 ->
  (- ds (eta *+ 2) - ds (u *+ 2)) / (cs (u *+ 2) - cs (eta *+ 2)) = (- cs (eta *+ 2) - cs (u *+ 2))
      / (ds (u *+ 2) - ds (eta *+ 2)).
Proof. by_jacobi F. Qed.

(** (A.17b): cos(phi) == (-cs(2 eta) ds(2 eta) - cs(2 u) ds(2 u))/(-cs(2 eta)^2 + cs(2 u)^2) *)
Theorem A_17b :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> doubles eta -> doubles u ->
  sn (u - eta) != 0 -> sn (u + eta) != 0 -> sn (eta *+ 2) != 0 -> sn (u *+ 2) != 0 ->
  cs (u *+ 2) ^+ 2 - cs (eta *+ 2) ^+ 2 != 0 ->
  cos_of zeta = (- cs (eta *+ 2) * ds (eta *+ 2) - cs (u *+ 2) * ds (u *+ 2)) / (cs (u *+ 2) ^+ 2 -
      cs (eta *+ 2) ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.17c): I sin(phi) == (-cs(2 eta) ds(2 u) - cs(2 u) ds(2 eta))/(-cs(2 eta)^2 + cs(2 u)^2) *)
Theorem A_17c :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> doubles eta -> doubles u ->
  sn (u - eta) != 0 -> sn (u + eta) != 0 -> sn (eta *+ 2) != 0 -> sn (u *+ 2) != 0 ->
  cs (u *+ 2) ^+ 2 - cs (eta *+ 2) ^+ 2 != 0 ->
  'i * sin_of zeta = (- cs (eta *+ 2) * ds (u *+ 2) - cs (u *+ 2) * ds (eta *+ 2)) / (cs (u *+ 2) ^+
      2 - cs (eta *+ 2) ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.18): cn(eta + u) dn(eta + u)/sn(eta + u) == k (-sn(2 eta) + sn(2 u)) minus(lam) *)
Theorem A_18_2 :
  quadratic u -> quadratic eta -> adds u eta -> doubles eta -> doubles u -> subtracts u eta ->
  sn (u + eta) != 0 -> k != 0 -> sn (u - eta) != 0 ->
  cn (u + eta) * dn (u + eta) / sn (u + eta) = k * (sn (u *+ 2) - sn (eta *+ 2)) * minus lam.
Proof. by_jacobi F. Qed.

(** (A.18): cn(-eta + u) dn(-eta + u)/sn(-eta + u) == k (sn(2 eta) + sn(2 u)) minus(lam) *)
Theorem A_18_4 :
  quadratic u -> quadratic eta -> subtracts u eta -> doubles u -> doubles eta -> adds u eta ->
  sn (u - eta) != 0 -> k != 0 -> sn (u + eta) != 0 ->
  cn (u - eta) * dn (u - eta) / sn (u - eta) = k * (sn (eta *+ 2) + sn (u *+ 2)) * minus lam.
Proof. by_jacobi F. Qed.

(** (A.19a): k I sn(2 eta) minus(lam) == sinh(gamma)/minus(z) *)
Theorem A_19a_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  'i * k * sn (eta *+ 2) * minus lam = sinh_of lam / minus z.
Proof. by_jacobi F. Qed.

(** (A.19a): sinh(gamma)/minus(z) == -sin(phi)/sin(omega) *)
Theorem A_19a_3 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> doubles u -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> exp_i_am (u *+ 2) != 0 ->
  sin_of (exp_i_am (u *+ 2)) != 0 ->
  sinh_of lam / minus z = - sin_of zeta / sin_of (exp_i_am (u *+ 2)).
Proof. by_jacobi F. Qed.

(** (A.19b): -k sn(2 u) minus(lam) == sin(phi) minus(t) *)
Theorem A_19b_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> doubles u ->
  subtracts u eta -> adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  - k * sn (u *+ 2) * minus lam = minus t * sin_of zeta.
Proof. by_jacobi F. Qed.

(** (A.19b): sin(phi) minus(t) == I sinh(gamma)/sinh(theta) *)
Theorem A_19b_3 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> values_at_half_iK' -> mirrors u -> doubles (tilde u) -> sn (u - eta) != 0 ->
  sn (u + eta) != 0 -> exp_i_am (tilde u *+ 2) != 0 -> sinh_of (exp_i_am (tilde u *+ 2)) != 0 ->
  minus t * sin_of zeta = 'i * sinh_of lam / sinh_of (exp_i_am (tilde u *+ 2)).
Proof. by_jacobi F. Qed.

(** (A.20): -sin(omega) minus(t) == sin(phi) minus(t) minus(z)/sinh(gamma) *)
Theorem A_20_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> doubles u ->
  subtracts u eta -> adds u eta -> exp_i_am (u *+ 2) != 0 -> sn (u - eta) != 0 ->
  sn (u + eta) != 0 -> sinh_of lam != 0 ->
  - minus t * sin_of (exp_i_am (u *+ 2)) = minus t * minus z * sin_of zeta / sinh_of lam.
Proof. by_jacobi F. Qed.

End AnyPlane.
