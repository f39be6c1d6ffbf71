(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.generated.Quantities lines.Jacobi
    lines.Recurrences.
Import Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

(** (III.1): P[T_plus](plus(lam)) == (minus(t) minus(z)/2)^M (1 - dual(t)^2) ((cos(phi) minus(z)
    plus(t) - minus(t) plus(z)) sin(M phi)/(sin(phi) minus(z)) + cos(M phi)) *)
Theorem III_1 (half_M : nat) :
  (0 < half_M)%N -> couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u ->
  subtracts u eta -> adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> sin_of zeta != 0 ->
  (char_poly (T_plus z t (half_M * 2))).[plus lam] = (minus t * minus z / 2) ^+ (half_M * 2) * (1 -
      dual t ^+ 2) * ((cos_of zeta * minus z * plus t - minus t * plus z) * sin_of (zeta ^+ (half_M
      * 2)) / (minus z * sin_of zeta) + cos_of (zeta ^+ (half_M * 2))).
Proof. by_recurrence F. Qed.

(** (III.2a): P[T_plus](plus(lam)) == (minus(t) minus(z)/2)^M (1 - dual(t)^2) (-sin(M phi) cs(2 u) +
    cos(M phi)) *)
Theorem III_2a (half_M : nat) :
  (0 < half_M)%N -> couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u ->
  subtracts u eta -> adds u eta -> doubles u -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  sn (u *+ 2) != 0 ->
  (char_poly (T_plus z t (half_M * 2))).[plus lam] = (minus t * minus z / 2) ^+ (half_M * 2) * (1 -
      dual t ^+ 2) * (cos_of (zeta ^+ (half_M * 2)) - cs (u *+ 2) * sin_of (zeta ^+ (half_M * 2))).
Proof. by_recurrence F. Qed.

(** (III.5): P[C](chi) == -(1 - dual(t)^2) sin(M phi - omega)/sin(omega) *)
Theorem III_5 (half_M : nat) :
  (0 < half_M)%N -> couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u ->
  subtracts u eta -> adds u eta -> doubles u -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  exp_i_am (u *+ 2) != 0 -> sin_of (exp_i_am (u *+ 2)) != 0 ->
  (char_poly (C z t (half_M * 2))).[chi] = - (1 - dual t ^+ 2) * sin_of (zeta ^+ (half_M * 2) /
      exp_i_am (u *+ 2)) / sin_of (exp_i_am (u *+ 2)).
Proof. by_recurrence F. Qed.

(** (III.25): P[C](chi) == -I (1 + exp(-I (M phi - omega))) (1 - exp(I (M phi - omega))) (1 -
    dual(t)^2)/(2 sin(omega)) *)
Theorem III_25 (half_M : nat) :
  (0 < half_M)%N -> couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u ->
  subtracts u eta -> adds u eta -> doubles u -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  exp_i_am (u *+ 2) != 0 -> sin_of (exp_i_am (u *+ 2)) != 0 ->
  (char_poly (C z t (half_M * 2))).[chi] = - 'i * (1 + exp_i_am (u *+ 2) / zeta ^+ (half_M * 2)) *
      (1 - dual t ^+ 2) * (1 - zeta ^+ (half_M * 2) / exp_i_am (u *+ 2)) / (2 * sin_of (exp_i_am (u
      *+ 2))).
Proof. by_recurrence F. Qed.

(** (C.6a): P[T](lam) == (-lam minus(t) minus(z))^(M/2) (1 - dual(t)) (-sin(M phi/2) cot(omega/2) +
    cos(M phi/2)) *)
Theorem C_6a (half_M : nat) :
  (0 < half_M)%N -> couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u ->
  subtracts u eta -> adds u eta -> doubles u -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  1 + exp_i_am (u *+ 2) != 0 -> tan_half_of (exp_i_am (u *+ 2)) != 0 ->
  (char_poly (T z t (half_M * 2))).[lam] = (- lam * minus t * minus z) ^+ half_M * (1 - dual t) *
      (cos_of (zeta ^+ half_M) - sin_of (zeta ^+ half_M) / tan_half_of (exp_i_am (u *+ 2))).
Proof. by_recurrence F. Qed.

(** (C.6d): P[T](1/lam) == (-minus(t) minus(z)/lam)^(M/2) (1 - dual(t)) (sin(M phi/2) tan(omega/2) +
    cos(M phi/2)) *)
Theorem C_6d (half_M : nat) :
  (0 < half_M)%N -> couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u ->
  subtracts u eta -> adds u eta -> doubles u -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  1 + exp_i_am (u *+ 2) != 0 ->
  (char_poly (T z t (half_M * 2))).[1 / lam] = (- minus t * minus z / lam) ^+ half_M * (1 - dual t)
      * (cos_of (zeta ^+ half_M) + sin_of (zeta ^+ half_M) * tan_half_of (exp_i_am (u *+ 2))).
Proof. by_recurrence F. Qed.

(** (D.1a): P[T](0) == t *)
Theorem D_1a_3 (half_M : nat) :
  (0 < half_M)%N -> couplings ->
  (char_poly (T z t (half_M * 2))).[0] = t.
Proof. by_recurrence F. Qed.

(** (D.4a): P[T](lam_n) == (lam_n minus(t) minus(z))^(M/2) (1 - dual(t)) *)
Theorem D_4a_2 (half_M : nat) :
  (0 < half_M)%N -> couplings ->
  (char_poly (T z t (half_M * 2))).[lam_n] = (lam_n * minus t * minus z) ^+ half_M * (1 - dual t).
Proof. by_recurrence F. Qed.

(** (D.4b): P[T](lam_c) == (-lam_c minus(t) minus(z))^(M/2) (1 - dual(t)) *)
Theorem D_4b_2 (half_M : nat) :
  (0 < half_M)%N -> couplings ->
  (char_poly (T z t (half_M * 2))).[lam_c] = (- lam_c * minus t * minus z) ^+ half_M * (1 - dual t).
Proof. by_recurrence F. Qed.

(** (D.4c): P[T](lam_s) == (lam_s minus(t) minus(z))^(M/2) (1 - dual(t)) (-M minus(lam_s)/minus(z) +
    1) *)
Theorem D_4c_2 (half_M : nat) :
  (0 < half_M)%N -> couplings ->
  (char_poly (T z t (half_M * 2))).[lam_s] = (lam_s * minus t * minus z) ^+ half_M * (1 - dual t) *
      (1 - 2 * half_M%:R * minus lam_s / minus z).
Proof. by_recurrence F. Qed.

(** (D.4d): P[T](lam_d) == (-lam_d minus(t) minus(z))^(M/2) (1 - dual(t)) (M minus(lam_d)/minus(z) +
    1) *)
Theorem D_4d_2 (half_M : nat) :
  (0 < half_M)%N -> couplings ->
  (char_poly (T z t (half_M * 2))).[lam_d] = (- lam_d * minus t * minus z) ^+ half_M * (1 - dual t)
      * (1 + 2 * half_M%:R * minus lam_d / minus z).
Proof. by_recurrence F. Qed.

End AnyPlane.
