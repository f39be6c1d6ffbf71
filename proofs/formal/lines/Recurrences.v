(** The tactic [by_recurrence] proves a closed form of a characteristic polynomial, for all even M:
    the closed form must start as the polynomial does, and obey its recurrence. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Continuants lines.Polynomials lines.Jacobi.
Local Open Scope ring_scope.

Ltac closed_form F :=
  lazymatch goal with |- (char_poly (_ ?z ?t (?N * 2)%N)).[?x] = ?form =>
  lazymatch goal with z01 : is_true (0 < z < 1), t01 : is_true (0 < t < 1),
                      rows : is_true (0 < N)%N |- _ =>
    lazymatch goal with
    | |- context [@T_plus] => refine (etrans (@P_plus_by_recurrence F z t z01 t01 x N rows) _)
    | |- context [@T] => refine (etrans (@P_lam_by_recurrence F z t z01 t01 x N rows) _)
    | |- context [@C] => refine (etrans (@P_chi_by_recurrence F z t z01 x N rows) _)
    end;
    lazymatch eval pattern N in form with ?g _ =>
      refine (@recurrentP F g _ _ _ _ N rows _ _ _); intros; cbv beta; reduce F
    end
  end end.

Ltac by_recurrence F := read_hypotheses; have [? ?] := @imaginary_unit F; closed_form F.
