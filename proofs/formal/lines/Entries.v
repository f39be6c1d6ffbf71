(** Matrices entry by entry. *)

From Ising Require Export main.Prelude.
Local Open Scope ring_scope.

(** A matrix written out, row by row. *)
Definition grid {F : fieldType} r c (rows : seq (seq F)) : 'M[F]_(r, c) :=
  \matrix_(i, j) nth 0 (nth [::] rows i) j.

(** [ring] would take one entry for two unknowns, if its type is spelled in two ways. *)
Ltac hide_entries :=
  repeat match goal with |- context [@fun_of_matrix _ _ _ ?A ?i ?j] =>
    let x := fresh "x" in set x := A i j; clearbody x
  end.

(** Turns an equation of matrices into one of numbers, on the diagonal and off it. *)
Ltac entrywise :=
  let i := fresh "i" in let j := fresh "j" in
  apply/matrixP => i j; rewrite !mxE; hide_entries;
  try (lazymatch goal with |- context [i == j] => case: (i == j) end; rewrite ?mulr1n ?mulr0n).
