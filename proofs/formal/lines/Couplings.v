(** What is not 0 for a coupling 0 < x < 1. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra ring.
From Ising Require Import Statement.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Coupling.
Context {F : numFieldType} {x : F}.
Hypothesis between : 0 < x < 1.

Lemma coupling_neq0 : [/\ x != 0, 1 + x != 0 & 1 - x != 0].
Proof.
case/andP: between => x0 x1.
by split; apply: lt0r_neq0; rewrite ?subr_gt0 // addr_gt0 ?ltr01.
Qed.

Lemma minus_lt0 : minus x < 0.
Proof.
case/andP: between => x0 x1; rewrite pmulr_llt0 ?invr_gt0 ?ltr0n // subr_lt0.
by rewrite (lt_trans x1) ?invf_gt1.
Qed.

Lemma plus_gt0 : 0 < plus x.
Proof. by case/andP: between => x0 _; rewrite divr_gt0 ?ltr0n // addr_gt0 ?invr_gt0. Qed.

Lemma dual_between : 0 < dual x < 1.
Proof.
case/andP: between => x0 x1; have sum_gt0 : 0 < 1 + x by rewrite addr_gt0 ?ltr01.
by rewrite divr_gt0 ?subr_gt0 //= ltr_pdivr_mulr // mul1r ltr_add2l (@lt_trans _ _ 0) ?oppr_lt0.
Qed.
End Coupling.

Lemma accents_neq0 {F : numFieldType} {x : F} : 0 < x < 1 ->
  [/\ x != 0, 1 + x != 0 & 1 - x != 0] /\ minus x != 0 /\
  [/\ dual x != 0, 1 + dual x != 0 & 1 - dual x != 0].
Proof.
move=> between; split; first exact: coupling_neq0.
by split; [apply/ltr0_neq0/minus_lt0 | apply/coupling_neq0/dual_between].
Qed.

(** Puts all of that among the hypotheses. *)
Ltac not_zero between := have [[? ? ?] [? [? ? ?]]] := accents_neq0 between.

Example half_is_a_coupling (F : numFieldType) : 0 < (2%:R^-1 : F) < 1.
Proof. by rewrite invr_gt0 invf_lt1 ?ltr0n // ltr1n. Qed.
