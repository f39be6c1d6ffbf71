(** (I.21), the powers of Q, and the weight of (III.23b). The hypotheses are those of Plane.v. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra ring.
From Ising Require Import Statement lines.Plane lines.Jacobi lines.Entries lines.Example.
From Ising Require Import lines.generated.Quantities lines.generated.Section1.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

(** λ and ζ at u are finite, and not 0. *)
Definition regular :=
  couplings /\ eta_of_couplings /\ quadratic eta /\ doubles eta /\ quadratic u /\
  subtracts u eta /\ adds u eta /\ sn (u - eta) != 0 /\ sn (u + eta) != 0.

Definition Q := grid 2 2 [:: [:: 2 * (plus t * plus z - plus lam) / (minus t * minus z); -1];
                             [:: 1; 0]].

(** (I.21): Q^n == [sin((n + 1) phi), -sin(n phi); sin(n phi), -sin((n - 1) phi)]/sin(phi) *)
Theorem I_21 (n : nat) : regular -> sin_of zeta != 0 ->
  Q ^+ n = (sin_of zeta)^-1 *:
    grid 2 2 [:: [:: sin_of (zeta ^+ n.+1); - sin_of (zeta ^+ n)];
                 [:: sin_of (zeta ^+ n); - sin_of (zeta ^+ n / zeta)]].
Proof.
move=> [? [? [? [? [? [? [? [? ?]]]]]]]]; rewrite /Q.
have -> : 2 * (plus t * plus z - plus lam) / (minus t * minus z) = 2 * plus zeta by by_jacobi F.
have : zeta != 0 by by_factors F.
move: zeta; clear => x x0 sine0; have [? ?] := @imaginary_unit F.
elim: n => [|n IH]; last rewrite exprS IH -scalerAr; apply/matrixP => i j;
  rewrite !(mxE, big_ord_recl, big_ord0);
  by case: i j => -[|[|//]] ? [[|[|//]] ?] /=; reduce F.
Qed.

(** The elliptic step that [III_23b_statement] leaves out: 2i t* exp(−θ + ψ) = r(λ) for even M.
    By (III.7), exp(θ − ψ) = i z (cn u / cn η)². *)
Theorem weight_of_III_23b M : ~~ odd M -> regular -> cn u != 0 -> t / z - lam != 0 ->
  2 * 'i * dual t / ('i * z * (cn u / cn eta) ^+ 2) = r z t M lam.
Proof. by move=> /negPf even [? [? [? [? [? [? [? [? ?]]]]]]]]; rewrite /r even; by_jacobi F. Qed.
End AnyPlane.

Example regular_example (F : numClosedFieldType) (p := example F) :
  regular /\ sin_of zeta != 0 /\ cn u != 0 /\ t / z - lam != 0.
Proof.
rewrite {}/p; split; [do 8 (split; first in_example F write_out) | split; last split];
  in_example F write_out.
Qed.
