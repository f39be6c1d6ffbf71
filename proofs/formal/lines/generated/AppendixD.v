(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.generated.Quantities lines.Jacobi.
Import Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

(** (D.6): -sin(phi)^2 minus(t)^2 minus(z)^2 == (plus(t) plus(z) - plus(lam))^2 - minus(t)^2
    minus(z)^2 *)
Theorem D_6_1 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  - minus t ^+ 2 * minus z ^+ 2 * sin_of zeta ^+ 2 = (plus t * plus z - plus lam) ^+ 2 - minus t ^+
      2 * minus z ^+ 2.
Proof. by_jacobi F. Qed.

(** (D.6): (plus(t) plus(z) - plus(lam))^2 - minus(t)^2 minus(z)^2 == (-plus(lam) + plus(lam_d))
    (-plus(lam) + plus(lam_s)) *)
Theorem D_6_2 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  (plus t * plus z - plus lam) ^+ 2 - minus t ^+ 2 * minus z ^+ 2 = (plus lam_d - plus lam) * (plus
      lam_s - plus lam).
Proof. by_jacobi F. Qed.

(** (D.6): plus(lam_s) == minus(t) minus(z) + plus(t) plus(z) *)
Theorem D_6_text_1 :
  couplings ->
  plus lam_s = minus t * minus z + plus t * plus z.
Proof. by_jacobi F. Qed.

(** (D.6): plus(lam_d) == -minus(t) minus(z) + plus(t) plus(z) *)
Theorem D_6_text_2 :
  couplings ->
  plus lam_d = plus t * plus z - minus t * minus z.
Proof. by_jacobi F. Qed.

End AnyPlane.
