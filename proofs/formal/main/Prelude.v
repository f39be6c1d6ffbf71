(** Matrices as tables of a function of two natural numbers, and tactics for their indices. *)

Global Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Export all_ssreflect all_algebra ring zify.
From Ising Require Export Statement.
Export Order.TTheory GRing.Theory Num.Theory.
Export Set Implicit Arguments.
Export Unset Strict Implicit.
Export Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

(** [lia] takes exponential time in the number of boolean hypotheses, so those on the field go. *)
Ltac arith := repeat match goal with H : context [GRing.zero _] |- _ => clear H end; lia.

(** Decides each comparison of indices that the context decides. *)
Ltac decide_on b :=
  first [ rewrite (_ : b = true); last arith | rewrite (_ : b = false); last arith ].
Ltac decide_indices :=
  repeat match goal with
  | |- context [@eq_op nat_eqType ?a ?b] => decide_on (@eq_op nat_eqType a b)
  | |- context [leq ?a ?b] => decide_on (leq a b)
  end.

(** Splits on every comparison of indices, and drops the impossible cases. *)
Ltac split_indices :=
  repeat match goal with
  | |- context [@eq_op nat_eqType ?a ?b] => case: (@eqP _ a b) => ? /=; try (exfalso; arith)
  | |- context [leq ?a ?b] => case: (@idP (leq a b)) => ? /=; try (exfalso; arith)
  end.

(** Gives equal first arguments of [f] one spelling, so that [ring] sees one unknown. *)
Ltac merge_indices f :=
  repeat match goal with
  | |- context [f ?a] =>
    match goal with
    | |- context [f ?b] =>
      assert_fails (constr_eq a b);
      let same := fresh in
      (have same : f a = f b by congr f; arith); rewrite [f a]same; clear same
    end
  end.

(** The side conditions of [field], from the hypotheses. *)
Ltac nonzero := repeat (apply/andP; split); rewrite ?oner_neq0 ?pnatr_eq0 //.

(** [ring] and [field] take only numerals as exponents, so other powers become unknowns. *)
Ltac numeral n := idtac; lazymatch n with O => idtac | Datatypes.S ?k => numeral k end.
Ltac hide_powers :=
  repeat match goal with
  | |- context [?x ^+ ?n] =>
    assert_fails (numeral n); let y := fresh "y" in set y := x ^+ n; clearbody y
  end.

(** They also tell entries apart by hidden arguments, which this makes unknowns of too. *)
Ltac entrywise :=
  let i := fresh "i" in let j := fresh "j" in
  apply/matrixP => i j; rewrite !mxE;
  repeat match goal with
  | |- context [fun_of_matrix ?A i j] => let y := fresh "y" in set y := A i j; clearbody y
  end.

Section Tables.
Variable R : fieldType.
Implicit Types f g : nat -> nat -> R.

Definition table m n f : 'M[R]_(m, n) := \matrix_(i, j) f i j.

Lemma eq_table m n f g :
  (forall i j, (i < m)%N -> (j < n)%N -> f i j = g i j) -> table m n f = table m n g.
Proof. by move=> same; apply/matrixP => i j; rewrite !mxE same. Qed.

Lemma table1 n : 1%:M = table n n (fun i j => (i == j)%:R).
Proof. by apply/matrixP => i j; rewrite !mxE. Qed.

Lemma as_table m n (A : 'M[R]_(m.+1, n.+1)) : A = table _ _ (fun i j => A (inord i) (inord j)).
Proof. by apply/matrixP => i j; rewrite mxE !inord_val. Qed.

Lemma add_table m n f g : table m n f + table m n g = table m n (fun i j => f i j + g i j).
Proof. by apply/matrixP => i j; rewrite !mxE. Qed.

Lemma opp_table m n f : - table m n f = table m n (fun i j => - f i j).
Proof. by apply/matrixP => i j; rewrite !mxE. Qed.

Lemma scale_table m n c f : c *: table m n f = table m n (fun i j => c * f i j).
Proof. by apply/matrixP => i j; rewrite !mxE. Qed.

Definition tableE := (scale_table, opp_table, add_table).

Lemma eq_on_tables m n (A B : 'M[R]_(m, n)) :
  (forall f, A *m table n n f = B *m table n n f) -> A = B.
Proof. by move=> same; rewrite -[A]mulmx1 table1 same -table1 mulmx1. Qed.

Lemma sum_delta n k (F : nat -> R) : (k < n)%N -> \sum_(j < n) (j == k :> nat)%:R * F j = F k.
Proof.
move=> lt_kn; rewrite (bigD1 (Ordinal lt_kn)) //= eqxx mul1r big1 ?addr0 // => j.
by rewrite -val_eqE => /negPf /= ->; rewrite mul0r.
Qed.

(** The product with a matrix whose row i is a sum of terms (column, coefficient). *)
Lemma sparse_product m n p (A : 'M[R]_(m, n)) (terms : nat -> seq (nat * R)) f :
  (forall i, (i < m)%N -> all (fun x => x.1 < n)%N (terms i)) ->
  (forall i j, A i j = foldr (fun x sum => (j == x.1 :> nat)%:R * x.2 + sum) 0 (terms i)) ->
  A *m table n p f = table m p (fun i k => foldr (fun x sum => x.2 * f x.1 k + sum) 0 (terms i)).
Proof.
move=> inside entries; apply/matrixP => i k; rewrite !mxE.
under eq_bigr do rewrite entries mxE.
elim: (terms i) (inside i (ltn_ord i)) => /= [_|x s IH /andP[lt_x /IH <-]].
  by rewrite big1 // => j _; rewrite mul0r.
rewrite -(sum_delta (fun j => x.2 * f j k) lt_x) -big_split /=.
by apply: eq_bigr => j _; rewrite mulrDl mulrA.
Qed.

Lemma powerE n (A : 'M[R]_n.+1) k : power A k = A ^+ k.
Proof. by elim: k => //= k ->; rewrite exprS. Qed.

Lemma trmx_exp n (A : 'M[R]_n.+1) k : (A ^+ k)^T = A^T ^+ k.
Proof. by elim: k => [|k IH]; rewrite ?trmx1 // exprS exprSr -!mulmxE trmx_mul IH. Qed.

Lemma det_exp n (A : 'M[R]_n.+1) k : \det (A ^+ k) = \det A ^+ k.
Proof. by elim: k => [|k IH]; rewrite ?det1 // !exprS det_mulmx IH. Qed.
End Tables.
Arguments sparse_product {R m n p A} terms f.
