(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.generated.Quantities lines.Jacobi.
Import Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

(** (III.2b): (minus(t) minus(z)/2)^M (1 - dual(t)^2) (-sin(M phi) cs(2 u) + cos(M phi)) ==
    -(minus(t) minus(z)/2)^M (1 - dual(t)^2) sin(M phi - omega)/sin(omega) *)
Theorem III_2b (half_M : nat) :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> doubles u ->
  subtracts u eta -> adds u eta -> sn (u *+ 2) != 0 -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  exp_i_am (u *+ 2) != 0 -> sin_of (exp_i_am (u *+ 2)) != 0 ->
  (minus t * minus z / 2) ^+ (half_M * 2) * (1 - dual t ^+ 2) * (cos_of (zeta ^+ (half_M * 2)) - cs
      (u *+ 2) * sin_of (zeta ^+ (half_M * 2))) = - (minus t * minus z / 2) ^+ (half_M * 2) * (1 -
      dual t ^+ 2) * sin_of (zeta ^+ (half_M * 2) / exp_i_am (u *+ 2)) / sin_of (exp_i_am (u *+ 2)).
Proof. by_jacobi F. Qed.

(** (III.4): 2 plus(zeta) + 2 == 4 cos(phi/2)^2 *)
Theorem III_4_1 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> sn (u - eta) != 0 ->
  sn (u + eta) != 0 ->
  2 * plus zeta + 2 = 2 * cos_of zeta + 2.
Proof. by_jacobi F. Qed.

(** (III.4): 4 cos(phi/2)^2 == 2 (minus(t) minus(z) + plus(t) plus(z) - plus(lam))/(minus(t)
    minus(z)) *)
Theorem III_4_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  2 * cos_of zeta + 2 = 2 * (minus t * minus z + plus t * plus z - plus lam) / (minus t * minus z).
Proof. by_jacobi F. Qed.

(** (III.8): exp(-psi) == -I dual(zeta) *)
Theorem III_8_1 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> values_at_half_iK' ->
  quadratic u -> mirrors u -> doubles (tilde u) -> subtracts u eta -> adds u eta -> cn eta != 0 ->
  exp_i_am (tilde u *+ 2) != 0 -> sn (u - eta) != 0 -> 1 + zeta != 0 ->
  'i * z * cn u ^+ 2 / (cn eta ^+ 2 * exp_i_am (tilde u *+ 2)) = - 'i * dual zeta.
Proof. by_jacobi F. Qed.

(** (III.8): -I dual(zeta) == -tan(phi/2) *)
Theorem III_8_2 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> sn (u - eta) != 0 ->
  1 + zeta != 0 ->
  - 'i * dual zeta = - tan_half_of zeta.
Proof. by_jacobi F. Qed.

(** (III.27): chi == 2 sin(phi) cot(phi/2) *)
Theorem III_27_text_2 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> sn (u - eta) != 0 ->
  sn (u + eta) != 0 -> 1 + zeta != 0 -> tan_half_of zeta != 0 ->
  chi = 2 * sin_of zeta / tan_half_of zeta.
Proof. by_jacobi F. Qed.

(** (III.31c): swap([exp(-2 Kh), exp(-2 Kv)]) == [exp(-2 Kv), exp(-2 Kh)] *)
Theorem III_31c_text_1 :
  couplings -> 1 + (1 - dual z) / (1 + dual z) != 0 ->
  (1 - dual t) / (1 + dual t) = 1 / exp_2Kv /\ (1 - (1 - dual z) / (1 + dual z)) / (1 + (1 - dual z)
      / (1 + dual z)) = 1 / exp_2Kh.
Proof. by_jacobi F. Qed.

(** (III.31c): [tanh(Kv), dual(tanh(Kh))] == [dual(t), dual(z)] *)
Theorem III_31c_text_2 :
  couplings -> 1 + exp_2Kv != 0 -> 1 + exp_2Kh != 0 -> 1 + tanh_half_of exp_2Kh != 0 ->
  tanh_half_of exp_2Kv = dual t /\ dual (tanh_half_of exp_2Kh) = dual z.
Proof. by_jacobi F. Qed.

(** (III.31c): swap(lam) == zeta *)
Theorem III_31c_text_3 :
  quadratic eta -> quadratic u -> subtracts eta u -> values_at_half_iK' -> mirrors u ->
  mirrors eta -> adds (tilde u) (tilde eta) -> subtracts u eta -> adds u eta -> k != 0 ->
  sn (eta - u) != 0 -> sn (tilde u + tilde eta) != 0 -> sn (u - eta) != 0 ->
  1 / (k * sn (eta - u) * sn (tilde u + tilde eta)) = zeta.
Proof. by_jacobi F. Qed.

(** (III.31c): swap(zeta) == lam *)
Theorem III_31c_text_4 :
  quadratic eta -> quadratic u -> subtracts eta u -> values_at_half_iK' -> mirrors u ->
  mirrors eta -> adds (tilde u) (tilde eta) -> subtracts u eta -> adds u eta -> sn (eta - u) != 0 ->
  k != 0 -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  sn (tilde u + tilde eta) / sn (eta - u) = lam.
Proof. by_jacobi F. Qed.

(** (III.31c): swap(I phi) == gamma *)
Theorem III_31c_text_6 :
  quadratic eta -> quadratic u -> subtracts eta u -> values_at_half_iK' -> mirrors u ->
  mirrors eta -> adds (tilde u) (tilde eta) -> subtracts u eta -> adds u eta -> sn (eta - u) != 0 ->
  k != 0 -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  sn (tilde u + tilde eta) / sn (eta - u) = lam.
Proof. by_jacobi F. Qed.

(** (III.31c): swap(minus(t)/minus(z)) == k *)
Theorem III_31c_text_8 :
  couplings -> dual t / 2 - 1 / (2 * dual t) != 0 ->
  (dual z / 2 - 1 / (2 * dual z)) / (dual t / 2 - 1 / (2 * dual t)) = k.
Proof. by_jacobi F. Qed.

(** (III.31c): minus(dual(dual(z)))/minus(t) == 1/k *)
Theorem III_31c_text_10 :
  couplings -> dual (dual z) != 0 ->
  minus (dual (dual z)) / minus t = 1 / k.
Proof. by_jacobi F. Qed.

End AnyPlane.
