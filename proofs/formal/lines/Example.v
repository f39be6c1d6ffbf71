(** One plane in which all generated hypotheses hold, with k = (8/15)² and so away from T_c. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From Ising Require Import Statement lines.Plane lines.Fractions lines.Reduction lines.Jacobi.
From Ising Require Import lines.generated.Values.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Example.
Variable F : numClosedFieldType.

Definition ratio q : F := of_Z F q.1 / of_Z F q.2.

Definition example : plane F := {|
  argument := [zmodType of BinNums.Z];
  sn a := 'i * ratio (values a).1.1;  cn a := ratio (values a).1.2;  dn a := ratio (values a).2;
  z := ratio z_value;  t := ratio t_value;  k := ratio k_value;
  u := u_value;  v := v_value;  eta := eta_value;  half_iK' := half_iK'_value |}.

Lemma ratio_gt0 q : BinInt.Z.ltb Z0 q.1 && BinInt.Z.ltb Z0 q.2 -> 0 < ratio q.
Proof. by move=> signs; rewrite divr_gt0 // ltr0z; lia. Qed.

Lemma ratio_between q : BinInt.Z.ltb Z0 q.1 && BinInt.Z.ltb q.1 q.2 -> 0 < ratio q < 1.
Proof.
move=> order; rewrite ratio_gt0 /=; last by lia.
by rewrite ltr_pdivr_mulr ?mul1r ?ltr_int ?ltr0z; lia.
Qed.
End Example.

Ltac in_example F write_out :=
  cbv [quadratic adds subtracts doubles mirrors addition values_at_half_iK' couplings
       eta_of_couplings];
  write_out; cbv [sn cn dn z t k example];
  have [? ?] := @imaginary_unit F;
  lazymatch goal with |- _ /\ _ => split | |- and3 _ _ _ => split | |- and4 _ _ _ _ => split
                    | _ => idtac end;
  lazymatch goal with
  | |- is_true (_ < _ < _) => exact: ratio_between
  | |- is_true (0 < ratio _ _) => exact: ratio_gt0
  | _ => calculate F
  end.
