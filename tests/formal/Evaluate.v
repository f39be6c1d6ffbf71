(** Writes out the definitions of Statement.v at small sizes. MathComp's matrices and sums do not
    compute, so lemmas do it. *)

Global Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Export all_ssreflect all_algebra ring.
From Ising Require Export Statement.
Export GRing.Theory Num.Theory.
From Ising Require Import main.Rows.
Local Open Scope ring_scope.

Definition of_rows {R : fieldType} m n (rows : seq (seq R)) : 'M[R]_(m, n) :=
  \matrix_(i, j) (nth [::] rows i)`_j.

Fixpoint all_tuples {R : fieldType} {X : finType} (sum : (X -> R) -> R) n :
    (n.-tuple X -> R) -> R :=
  if n is n.+1 then fun F => sum (fun x => all_tuples sum n (fun s => F (cons_tuple x s)))
  else fun F => F [tuple].

Lemma all_tuplesE (R : fieldType) (X : finType) (sum : (X -> R) -> R) :
  (forall F, \sum_x F x = sum F) -> forall n F, \sum_s F s = all_tuples sum n F.
Proof.
move=> sumE; elim=> [|n IH] F; first exact: sum_tuple0.
by rewrite sum_tupleS /= -sumE; apply: eq_bigr => x _; rewrite IH.
Qed.

Lemma all_states (R : fieldType) L M (F : state L M -> R) :
  \sum_s F s = all_tuples (all_tuples (fun F => F true + F false) M) L F.
Proof. by do 2 apply: all_tuplesE; move=> G; rewrite big_bool. Qed.

(** Proves an identity of rational functions wherever its denominators do not vanish. *)
Ltac rational := by field; repeat (apply/andP; split).

Lemma each_index n (Q : 'I_n.+1 -> Prop) : Q ord0 -> (forall i, Q (lift ord0 i)) -> forall i, Q i.
Proof. by move=> ? ? i; case: (unliftP ord0 i) => [j|] ->. Qed.

Lemma no_index (Q : 'I_0 -> Prop) i : Q i.
Proof. by case: i. Qed.

Ltac indices := first [exact: no_index | apply: each_index; last indices].

Section Entries.
Context {R : fieldType}.

Definition has_entries {m n} (A : 'M[R]_(m, n)) f := forall i j, A i j = f i j.

Fixpoint total {n} : ('I_n -> R) -> R :=
  if n is n.+1 then fun F => F ord0 + total (fun i => F (lift ord0 i)) else fun=> 0.

Lemma totalE n (F : 'I_n -> R) : \sum_i F i = total F.
Proof. by elim: n F => [|n IH] F; rewrite ?big_ord0 // big_ord_recl IH. Qed.

Lemma of_function {m n} key f : has_entries (@matrix_of_fun R m n key f) f.
Proof. exact: mxE. Qed.

Lemma of_scalar {n} c : has_entries (c%:M : 'M_n) (fun i j => if i == j :> nat then c else 0).
Proof. by move=> i j; rewrite mxE mulrb. Qed.

Context {m n p : nat} {A B : 'M[R]_(m, n)} {D : 'M[R]_(n, p)} {f g : 'I_m -> 'I_n -> R}.
Hypothesis fA : has_entries A f.

Lemma of_multiple c : has_entries (c *: A) (fun i j => c * f i j).
Proof. by move=> i j; rewrite mxE fA. Qed.

Lemma of_negative : has_entries (- A) (fun i j => - f i j).
Proof. by move=> i j; rewrite mxE fA. Qed.

Lemma of_sum : has_entries B g -> has_entries (A + B) (fun i j => f i j + g i j).
Proof. by move=> gB i j; rewrite mxE fA gB. Qed.

Lemma of_product {d} :
  has_entries D d -> has_entries (A *m D) (fun i j => total (fun k => f i k * d k j)).
Proof. by move=> dD i j; rewrite mxE -totalE; apply: eq_bigr => k _; rewrite fA dD. Qed.

Lemma same_entries : has_entries B g -> (forall i j, f i j = g i j) -> A = B.
Proof. by move=> gB same; apply/matrixP => i j; rewrite fA gB. Qed.
End Entries.

Ltac entries_of X :=
  lazymatch X with
  | ?A *m ?B => let a := entries_of A in let b := entries_of B in constr:(of_product a b)
  | ?A + ?B => let a := entries_of A in let b := entries_of B in constr:(of_sum a b)
  | - ?A => let a := entries_of A in constr:(of_negative a)
  | ?c *: ?A => let a := entries_of A in constr:(of_multiple a c)
  | @scalar_mx _ ?n ?c => constr:(@of_scalar _ n c)
  | matrix_of_fun ?key ?f => constr:(of_function key f)
  end.

Ltac unfold_matrices := cbv delta [T T_plus T_minus C S_plus S_minus S w e_first of_rows] beta.
Ltac entry := rewrite /= /plus /minus /dual; rational.

Ltac matrices :=
  unfold_matrices;
  lazymatch goal with |- ?A = ?B =>
    let a := entries_of A in let b := entries_of B in apply: (same_entries a b)
  end;
  indices; indices; entry.

(** [products] rewrites the products of T and C with vectors. *)
Ltac hankel products :=
  apply: (same_entries (of_function _ _) (of_function _ _)); indices; indices;
  rewrite /h /= -!mulmxA !mul1mx; products; unfold_matrices;
  lazymatch goal with |- fun_of_matrix ?A _ _ = _ => let a := entries_of A in rewrite a end;
  entry.

Ltac spin_sums :=
  rewrite /P /Z; under eq_bigr do rewrite !(big_ord_recl, big_ord0);
  rewrite all_states /spin /=;
  repeat match goal with |- context [@exprz _ ?x ?k] =>
    let n := eval vm_compute in k in
    lazymatch n with
    | Posz ?n => change (x ^ k) with (x ^+ n)
    | Negz ?n => change (x ^ k) with (x ^- n.+1)
    end
  end;
  rational.
