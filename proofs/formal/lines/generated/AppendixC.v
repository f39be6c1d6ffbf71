(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.generated.Quantities lines.Jacobi.
Import Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

(** (C.4): -sin(M phi - omega)/sin(omega) == -sin(M phi/2 - omega/2) cos(M phi/2 -
    omega/2)/(sin(omega/2) cos(omega/2)) *)
Theorem C_4 (half_M : nat) (exp_half_i_omega : F) :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> exp_half_i_omega != 0 ->
  sinh_of (exp_half_i_omega ^+ 2) != 0 -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  cosh_of exp_half_i_omega != 0 -> sinh_of exp_half_i_omega != 0 ->
  - 'i * sin_of (zeta ^+ (half_M * 2) / exp_half_i_omega ^+ 2) / sinh_of (exp_half_i_omega ^+ 2) = -
      'i * cos_of (zeta ^+ half_M / exp_half_i_omega) * sin_of (zeta ^+ half_M / exp_half_i_omega) /
      (cosh_of exp_half_i_omega * sinh_of exp_half_i_omega).
Proof. by_jacobi F. Qed.

(** (C.6b): (-lam minus(t) minus(z))^(M/2) (1 - dual(t)) (-sin(M phi/2) cot(omega/2) + cos(M phi/2))
    == -(-lam minus(t) minus(z))^(M/2) (1 - dual(t)) sin(M phi/2 - omega/2)/sin(omega/2) *)
Theorem C_6b (half_M : nat) (exp_half_i_omega : F) :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> 1 + exp_half_i_omega ^+ 2 != 0 ->
  tanh_half_of (exp_half_i_omega ^+ 2) != 0 -> exp_half_i_omega != 0 ->
  sinh_of exp_half_i_omega != 0 ->
  (- lam * minus t * minus z) ^+ half_M * (1 - dual t) * (cos_of (zeta ^+ half_M) - 'i * sin_of
      (zeta ^+ half_M) / tanh_half_of (exp_half_i_omega ^+ 2)) = - 'i * (- lam * minus t * minus z)
      ^+ half_M * (1 - dual t) * sin_of (zeta ^+ half_M / exp_half_i_omega) / sinh_of
      exp_half_i_omega.
Proof. by_jacobi F. Qed.

(** (C.6c): -(-lam minus(t) minus(z))^(M/2) (1 - dual(t)) sin(M phi/2 - omega/2)/sin(omega/2) ==
    (-lam minus(t) minus(z)/zeta)^(M/2) (1 - exp(I (M phi - omega))) (1 - dual(t))/(1 - exp(-I
    omega)) *)
Theorem C_6c (half_M : nat) (exp_half_i_omega : F) :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> exp_half_i_omega != 0 -> sinh_of exp_half_i_omega != 0 -> sn (u - eta) != 0 ->
  sn (u + eta) != 0 -> 1 - 1 / exp_half_i_omega ^+ 2 != 0 ->
  - 'i * (- lam * minus t * minus z) ^+ half_M * (1 - dual t) * sin_of (zeta ^+ half_M /
      exp_half_i_omega) / sinh_of exp_half_i_omega = (- lam * minus t * minus z / zeta) ^+ half_M *
      (1 - zeta ^+ (half_M * 2) / exp_half_i_omega ^+ 2) * (1 - dual t) / (1 - 1 / exp_half_i_omega
      ^+ 2).
Proof. by_jacobi F. Qed.

(** (C.6e): (-minus(t) minus(z)/lam)^(M/2) (1 - dual(t)) (sin(M phi/2) tan(omega/2) + cos(M phi/2))
    == (-minus(t) minus(z)/lam)^(M/2) (1 - dual(t)) cos(M phi/2 - omega/2)/cos(omega/2) *)
Theorem C_6e (half_M : nat) (exp_half_i_omega : F) :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> 1 + exp_half_i_omega ^+ 2 != 0 ->
  exp_half_i_omega != 0 -> cosh_of exp_half_i_omega != 0 ->
  (- minus t * minus z / lam) ^+ half_M * (1 - dual t) * (cos_of (zeta ^+ half_M) - 'i * sin_of
      (zeta ^+ half_M) * tanh_half_of (exp_half_i_omega ^+ 2)) = (- minus t * minus z / lam) ^+
      half_M * (1 - dual t) * cos_of (zeta ^+ half_M / exp_half_i_omega) / cosh_of exp_half_i_omega.
Proof. by_jacobi F. Qed.

(** (C.6f): (-minus(t) minus(z)/lam)^(M/2) (1 - dual(t)) cos(M phi/2 - omega/2)/cos(omega/2) ==
    (-minus(t) minus(z)/(lam zeta))^(M/2) (1 - dual(t)) (exp(I (M phi - omega)) + 1)/(1 + exp(-I
    omega)) *)
Theorem C_6f (half_M : nat) (exp_half_i_omega : F) :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> exp_half_i_omega != 0 -> cosh_of exp_half_i_omega != 0 -> sn (u - eta) != 0 ->
  sn (u + eta) != 0 -> 1 + 1 / exp_half_i_omega ^+ 2 != 0 ->
  (- minus t * minus z / lam) ^+ half_M * (1 - dual t) * cos_of (zeta ^+ half_M / exp_half_i_omega)
      / cosh_of exp_half_i_omega = (- minus t * minus z / (lam * zeta)) ^+ half_M * (1 + zeta ^+
      (half_M * 2) / exp_half_i_omega ^+ 2) * (1 - dual t) / (1 + 1 / exp_half_i_omega ^+ 2).
Proof. by_jacobi F. Qed.

End AnyPlane.
