(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.generated.Quantities lines.Jacobi.
Import Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

(** (II.8): k == sinh(2 Kh) sinh(2 Kv) *)
Theorem II_8_text :
  couplings ->
  k = sinh_of exp_2Kh * sinh_of exp_2Kv.
Proof. by_jacobi F. Qed.

(** (II.10a): t == -I dn(eta) sn(eta)/cn(eta) *)
Theorem II_10a_1 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> cn eta != 0 ->
  t = - 'i * dn eta * sn eta / cn eta.
Proof. by_jacobi F. Qed.

(** (II.10a): plus(t) == I cs(2 eta) *)
Theorem II_10a_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> sn (eta *+ 2) != 0 ->
  plus t = 'i * cs (eta *+ 2).
Proof. by_jacobi F. Qed.

(** (II.10a): minus(t) == -I ns(2 eta) *)
Theorem II_10a_3 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> sn (eta *+ 2) != 0 ->
  minus t = - 'i * ns (eta *+ 2).
Proof. by_jacobi F. Qed.

(** (II.10b): z == -k I cn(eta) sn(eta)/dn(eta) *)
Theorem II_10b_1 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> dn eta != 0 ->
  z = - 'i * k * cn eta * sn eta / dn eta.
Proof. by_jacobi F. Qed.

(** (II.10b): plus(z) == I ds(2 eta)/k *)
Theorem II_10b_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> sn (eta *+ 2) != 0 ->
  plus z = 'i * ds (eta *+ 2) / k.
Proof. by_jacobi F. Qed.

(** (II.10b): minus(z) == -I ns(2 eta)/k *)
Theorem II_10b_3 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> sn (eta *+ 2) != 0 ->
  minus z = - 'i * ns (eta *+ 2) / k.
Proof. by_jacobi F. Qed.

(** (II.11a): plus(dual(t)) == -plus(t)/minus(t) *)
Theorem II_11a_1 :
  couplings ->
  plus (dual t) = - plus t / minus t.
Proof. by_jacobi F. Qed.

(** (II.11a): -plus(t)/minus(t) == cn(2 eta) *)
Theorem II_11a_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta ->
  - plus t / minus t = cn (eta *+ 2).
Proof. by_jacobi F. Qed.

(** (II.11a): minus(dual(t)) == 1/minus(t) *)
Theorem II_11a_3 :
  couplings ->
  minus (dual t) = 1 / minus t.
Proof. by_jacobi F. Qed.

(** (II.11a): 1/minus(t) == I sn(2 eta) *)
Theorem II_11a_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta ->
  1 / minus t = 'i * sn (eta *+ 2).
Proof. by_jacobi F. Qed.

(** (II.11b): plus(dual(z)) == -plus(z)/minus(z) *)
Theorem II_11b_1 :
  couplings ->
  plus (dual z) = - plus z / minus z.
Proof. by_jacobi F. Qed.

(** (II.11b): -plus(z)/minus(z) == dn(2 eta) *)
Theorem II_11b_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta ->
  - plus z / minus z = dn (eta *+ 2).
Proof. by_jacobi F. Qed.

(** (II.11b): minus(dual(z)) == 1/minus(z) *)
Theorem II_11b_3 :
  couplings ->
  minus (dual z) = 1 / minus z.
Proof. by_jacobi F. Qed.

(** (II.11b): 1/minus(z) == k I sn(2 eta) *)
Theorem II_11b_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta ->
  1 / minus z = 'i * k * sn (eta *+ 2).
Proof. by_jacobi F. Qed.

(** (II.12a): dual(t) == exp(I am(2 eta)) *)
Theorem II_12a_1 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta ->
  dual t = exp_i_am (eta *+ 2).
Proof. by_jacobi F. Qed.

(** (II.12a): t == -I tan(am(2 eta)/2) *)
Theorem II_12a_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> 1 + exp_i_am (eta *+ 2) != 0 ->
  t = - 'i * tan_half_of (exp_i_am (eta *+ 2)).
Proof. by_jacobi F. Qed.

(** (II.12b): z == exp(I am(2 tilde(eta))) *)
Theorem II_12b_1 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> values_at_half_iK' ->
  mirrors eta -> doubles (tilde eta) ->
  z = exp_i_am (tilde eta *+ 2).
Proof. by_jacobi F. Qed.

(** (II.12b): dual(z) == -I tan(am(2 tilde(eta))/2) *)
Theorem II_12b_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> values_at_half_iK' ->
  mirrors eta -> doubles (tilde eta) -> 1 + exp_i_am (tilde eta *+ 2) != 0 ->
  dual z = - 'i * tan_half_of (exp_i_am (tilde eta *+ 2)).
Proof. by_jacobi F. Qed.

(** (II.13): swap(sn(2 eta)) == swap(-I/minus(t)) *)
Theorem II_13_text :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> values_at_half_iK' ->
  mirrors eta -> doubles (tilde eta) -> dual z / 2 - 1 / (2 * dual z) != 0 ->
  sn (tilde eta *+ 2) = - 'i / (dual z / 2 - 1 / (2 * dual z)).
Proof. by_jacobi F. Qed.

(** (II.15): I sn(2 eta_iso) == -I ns(2 eta_iso)/k *)
Theorem II_15_text :
  values_at_half_iK' -> k != 0 -> sn half_iK' != 0 ->
  'i * sn half_iK' = - 'i * ns half_iK' / k.
Proof. by_jacobi F. Qed.

(** (II.20a): sn(2 u) == sin(omega) *)
Theorem II_20a_1 :
  quadratic u -> doubles u -> exp_i_am (u *+ 2) != 0 ->
  sn (u *+ 2) = sin_of (exp_i_am (u *+ 2)).
Proof. by_jacobi F. Qed.

(** (II.20a): sn(2 tilde(u)) == -I sinh(theta) *)
Theorem II_20a_2 :
  values_at_half_iK' -> quadratic u -> mirrors u -> doubles (tilde u) ->
  exp_i_am (tilde u *+ 2) != 0 ->
  sn (tilde u *+ 2) = - 'i * sinh_of (exp_i_am (tilde u *+ 2)).
Proof. by_jacobi F. Qed.

(** (II.20a): -I sinh(theta) == -ns(2 u)/k *)
Theorem II_20a_3 :
  values_at_half_iK' -> quadratic u -> mirrors u -> doubles (tilde u) -> doubles u ->
  exp_i_am (tilde u *+ 2) != 0 -> k != 0 -> sn (u *+ 2) != 0 ->
  - 'i * sinh_of (exp_i_am (tilde u *+ 2)) = - ns (u *+ 2) / k.
Proof. by_jacobi F. Qed.

(** (II.20b): cn(2 u) == cos(omega) *)
Theorem II_20b_1 :
  quadratic u -> doubles u -> exp_i_am (u *+ 2) != 0 ->
  cn (u *+ 2) = cos_of (exp_i_am (u *+ 2)).
Proof. by_jacobi F. Qed.

(** (II.20b): cn(2 tilde(u)) == cosh(theta) *)
Theorem II_20b_2 :
  values_at_half_iK' -> quadratic u -> mirrors u -> doubles (tilde u) ->
  exp_i_am (tilde u *+ 2) != 0 ->
  cn (tilde u *+ 2) = cosh_of (exp_i_am (tilde u *+ 2)).
Proof. by_jacobi F. Qed.

(** (II.20b): cosh(theta) == I ds(2 u)/k *)
Theorem II_20b_3 :
  values_at_half_iK' -> quadratic u -> mirrors u -> doubles (tilde u) -> doubles u ->
  exp_i_am (tilde u *+ 2) != 0 -> k != 0 -> sn (u *+ 2) != 0 ->
  cosh_of (exp_i_am (tilde u *+ 2)) = 'i * ds (u *+ 2) / k.
Proof. by_jacobi F. Qed.

(** (II.20c): dn(2 u) == -coth(theta) *)
Theorem II_20c_1 :
  quadratic u -> doubles u -> values_at_half_iK' -> mirrors u -> doubles (tilde u) ->
  1 + exp_i_am (tilde u *+ 2) ^+ 2 != 0 -> tanh_half_of (exp_i_am (tilde u *+ 2) ^+ 2) != 0 ->
  dn (u *+ 2) = - 1 / tanh_half_of (exp_i_am (tilde u *+ 2) ^+ 2).
Proof. by_jacobi F. Qed.

(** (II.20c): -coth(theta) == I cs(2 tilde(u)) *)
Theorem II_20c_2 :
  values_at_half_iK' -> quadratic u -> mirrors u -> doubles (tilde u) ->
  1 + exp_i_am (tilde u *+ 2) ^+ 2 != 0 -> tanh_half_of (exp_i_am (tilde u *+ 2) ^+ 2) != 0 ->
  sn (tilde u *+ 2) != 0 ->
  - 1 / tanh_half_of (exp_i_am (tilde u *+ 2) ^+ 2) = 'i * cs (tilde u *+ 2).
Proof. by_jacobi F. Qed.

(** (II.20c): dn(2 tilde(u)) == I cot(omega) *)
Theorem II_20c_3 :
  values_at_half_iK' -> quadratic u -> mirrors u -> doubles (tilde u) -> doubles u ->
  1 + exp_i_am (u *+ 2) ^+ 2 != 0 -> tan_half_of (exp_i_am (u *+ 2) ^+ 2) != 0 ->
  dn (tilde u *+ 2) = 'i / tan_half_of (exp_i_am (u *+ 2) ^+ 2).
Proof. by_jacobi F. Qed.

(** (II.20c): I cot(omega) == I cs(2 u) *)
Theorem II_20c_4 :
  quadratic u -> doubles u -> 1 + exp_i_am (u *+ 2) ^+ 2 != 0 ->
  tan_half_of (exp_i_am (u *+ 2) ^+ 2) != 0 -> sn (u *+ 2) != 0 ->
  'i / tan_half_of (exp_i_am (u *+ 2) ^+ 2) = 'i * cs (u *+ 2).
Proof. by_jacobi F. Qed.

(** (II.21): tan(omega/2) == dn(u) sn(u)/cn(u) *)
Theorem II_21_1 :
  quadratic u -> doubles u -> 1 + exp_i_am (u *+ 2) != 0 -> cn u != 0 ->
  tan_half_of (exp_i_am (u *+ 2)) = dn u * sn u / cn u.
Proof. by_jacobi F. Qed.

(** (II.21): exp(theta) == -k I cn(u) sn(u)/dn(u) *)
Theorem II_21_2 :
  values_at_half_iK' -> quadratic u -> mirrors u -> doubles (tilde u) -> dn u != 0 ->
  exp_i_am (tilde u *+ 2) = - 'i * k * cn u * sn u / dn u.
Proof. by_jacobi F. Qed.

(** (II.21): exp(-theta) == I dn(u)/(k cn(u) sn(u)) *)
Theorem II_21_3 :
  values_at_half_iK' -> quadratic u -> mirrors u -> doubles (tilde u) ->
  exp_i_am (tilde u *+ 2) != 0 -> k != 0 -> cn u != 0 -> sn u != 0 ->
  1 / exp_i_am (tilde u *+ 2) = 'i * dn u / (k * cn u * sn u).
Proof. by_jacobi F. Qed.

(** (II.22): k I sin(omega) sinh(theta) == 1 *)
Theorem II_22 :
  quadratic u -> doubles u -> values_at_half_iK' -> mirrors u -> doubles (tilde u) ->
  exp_i_am (u *+ 2) != 0 -> exp_i_am (tilde u *+ 2) != 0 ->
  'i * k * sin_of (exp_i_am (u *+ 2)) * sinh_of (exp_i_am (tilde u *+ 2)) = 1.
Proof. by_jacobi F. Qed.

End AnyPlane.
