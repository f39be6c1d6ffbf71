(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.generated.Quantities lines.Jacobi.
Import Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

(** (I.3): dual(dual(a)) == a *)
Theorem I_3_text_1 (a : F) :
  1 + a != 0 -> 1 + dual a != 0 ->
  dual (dual a) = a.
Proof. by_jacobi F. Qed.

(** (I.3): a == plus(a) + minus(a) *)
Theorem I_3_text_2 (a : F) :
  a != 0 ->
  a = minus a + plus a.
Proof. by_jacobi F. Qed.

(** (I.4): dual(tanh(Kv)) == exp(-2 Kv) *)
Theorem I_4 :
  couplings -> 1 + exp_2Kv != 0 -> 1 + tanh_half_of exp_2Kv != 0 ->
  dual (tanh_half_of exp_2Kv) = 1 / exp_2Kv.
Proof. by_jacobi F. Qed.

(** (I.5): swap([Kh, Kv]) == [Kv, Kh] *)
Theorem I_5 :
  couplings -> 1 - (1 - dual z) / (1 + dual z) != 0 ->
  (1 + (1 - dual z) / (1 + dual z)) / (1 - (1 - dual z) / (1 + dual z)) = (1 + z) / (1 - z).
Proof. by_jacobi F. Qed.

(** (I.5): swap(swap([z, t, lam, zeta])) == [z, t, lam, zeta] *)
Theorem I_5_text_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  (1 - dual z) / (1 + dual z) = z /\ (1 - dual t) / (1 + dual t) = t /\ 1 / (k * sn (u - eta) * sn
      (u + eta)) = lam /\ sn (u + eta) / sn (u - eta) = zeta.
Proof. by_jacobi F. Qed.

(** (I.20): Q == [2 plus(zeta), -1; 1, 0] *)
Theorem I_20_1 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  (2 * plus t * plus z - 2 * plus lam) / (minus t * minus z) = 2 * plus zeta.
Proof. by_jacobi F. Qed.

(** (I.20): [2 plus(zeta), -1; 1, 0] == [2 cos(phi), -1; 1, 0] *)
Theorem I_20_2 :
  quadratic u -> quadratic eta -> subtracts u eta -> adds u eta -> sn (u - eta) != 0 ->
  sn (u + eta) != 0 ->
  2 * plus zeta = 2 * cos_of zeta.
Proof. by_jacobi F. Qed.

(** (I.23): minus(t) minus(z) plus(zeta) + plus(lam) == plus(t) plus(z) *)
Theorem I_23_1 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  minus t * minus z * plus zeta + plus lam = plus t * plus z.
Proof. by_jacobi F. Qed.

(** (I.23): cos(phi) minus(t) minus(z) + cosh(gamma) == plus(t) plus(z) *)
Theorem I_23_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  cos_of zeta * minus t * minus z + cosh_of lam = plus t * plus z.
Proof. by_jacobi F. Qed.

End AnyPlane.
