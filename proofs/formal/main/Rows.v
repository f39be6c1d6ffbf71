(** The spin sum, row by row: a function ψ of the spins of one row gains the bonds to the next
    row and the bonds within it. *)

From Ising Require Import main.Prelude.
Local Open Scope ring_scope.

Section Tuples.
Variables (R : comRingType) (X : finType).

Lemma sum_tuple0 (F : 0.-tuple X -> R) : \sum_s F s = F [tuple].
Proof. by rewrite (big_pred1 [tuple]) // => s; rewrite [s]tuple0 /= eqxx. Qed.

Lemma sum_tupleS n (F : n.+1.-tuple X -> R) :
  \sum_s F s = \sum_x \sum_(s : n.-tuple X) F [tuple of x :: s].
Proof.
rewrite pair_bigA (reindex (fun p : X * n.-tuple X => [tuple of p.1 :: p.2])) //=.
exists (fun s => (thead s, [tuple of behead s])) => [[x s] _|s _]; last by rewrite [RHS]tuple_eta.
by congr pair; apply: val_inj.
Qed.

Lemma sum_of_products x0 n (F : nat -> X -> R) :
  \sum_(s : n.-tuple X) \prod_(m < n) F m (nth x0 s m) = \prod_(m < n) \sum_x F m x.
Proof.
elim: n F => [|n IH] F; first by rewrite sum_tuple0 !big_ord0.
rewrite sum_tupleS big_ord_recl -(IH (fun m => F m.+1)) big_distrlr /=.
by apply: eq_bigr => x _; apply: eq_bigr => s _; rewrite big_ord_recl.
Qed.
End Tuples.

Section Rows.
Variables (R : numFieldType) (M : nat).
Local Notation row := (M.-tuple bool).
Implicit Types (s : row) (ψ : row -> R) (z t : R).

Definition σ s m : R := (-1) ^+ nth false s m.

(** The spins before k are reversed. *)
Definition flip k s : row := [tuple (m < k)%N (+) nth false s m | m < M].

Lemma nth_flip k s m : (m < M)%N -> nth false (flip k s) m = (m < k)%N (+) nth false s m.
Proof. by move=> lt_m; rewrite -[m]/(Ordinal lt_m : nat) nth_mktuple. Qed.

Lemma flipK k : involutive (flip k).
Proof. by move=> s; apply: eq_from_tnth => m; rewrite !(tnth_nth false) !nth_flip // addKb. Qed.

Lemma σ_flip k s m : (m < M)%N -> σ (flip k s) m = (-1) ^+ (m < k)%N * σ s m.
Proof. by move=> ?; rewrite /σ nth_flip // signr_addb. Qed.

Lemma sum_flip k ψ : \sum_s ψ s = \sum_s ψ (flip k s).
Proof. exact: (reindex_inj (can_inj (flipK k))). Qed.

(** The first k bonds within the row. *)
Definition bond t m s := if nth false s m == nth false s m.+1 then 1 else t.
Definition within t k ψ s := (\prod_(m < k) bond t m s) * ψ s.

(** All bonds to the row before, whose spins are summed. *)
Definition link z s s' := \prod_(m < M) (1 + z * (σ s m * σ s' m)).
Definition between z ψ s := \sum_s' link z s s' * ψ s'.

Lemma link_symmetric z s s' : link z s s' = link z s' s.
Proof. by apply: eq_bigr => m _; rewrite (mulrC (σ s m)). Qed.

Lemma link_flip z k s s' : link z (flip k s) (flip k s') = link z s s'.
Proof. by apply: eq_bigr => m _; rewrite !σ_flip //; case: (m < k)%N => /=; ring. Qed.

Lemma sum_link z s : \sum_s' link z s s' = 2 ^+ M.
Proof.
rewrite (sum_of_products false M (fun m (x : bool) => 1 + z * (σ s m * (-1) ^+ x))).
by rewrite -[M in RHS]card_ord -prodr_const; apply: eq_bigr => m _; rewrite big_bool /=; ring.
Qed.

Lemma sum_between z ψ : \sum_s between z ψ s = 2 ^+ M * \sum_s ψ s.
Proof.
rewrite exchange_big mulr_sumr; apply: eq_bigr => s _ /=.
by rewrite -mulr_suml -(sum_link z s); under eq_bigr do rewrite link_symmetric.
Qed.

Lemma link_gt0 z s s' : 0 < z < 1 -> 0 < link z s s'.
Proof.
case/andP=> z0 z1; apply: prodr_gt0 => m _; rewrite -signr_addb.
by case: (_ (+) _); rewrite ?mulrN1 ?subr_gt0 // mulr1 addr_gt0 ?ltr01.
Qed.

Lemma sum_gt0 ψ : (forall s, 0 < ψ s) -> 0 < \sum_s ψ s.
Proof.
move=> pos; rewrite (bigD1 [tuple of nseq M false]) //= ltr_paddr //.
by apply: sumr_ge0 => s _; apply: ltW.
Qed.

Variables z t : R.

(** L rows, behind a free row that only multiplies the sum by 2^M. *)
Definition rows L : row -> R := iter L (fun ψ => within t (M - 1) (between z ψ)) (fun=> 1).

Definition boltzmann L (x : state L M) : R :=
    (\prod_(l < L - 1) \prod_(m < M) (1 + z * (spin x l m * spin x l.+1 m)%:~R))
  * (\prod_(l < L) \prod_(m < M - 1) (if spin x l m == spin x l m.+1 then 1 else t)).

Lemma first_row_bonds L s (x : state L M) :
  \prod_(m < M - 1) (if spin [tuple of s :: x] 0 m == spin [tuple of s :: x] 0 m.+1 then 1 else t)
  = \prod_(m < M - 1) bond t m s.
Proof. by apply: eq_bigr => m _; rewrite /spin /bond /=; do 2 case: (nth false s _). Qed.

Lemma boltzmann_cons L s s' (x : state L M) :
  boltzmann [tuple of s :: s' :: x] =
  (\prod_(m < M - 1) bond t m s) * (link z s s' * boltzmann [tuple of s' :: x]).
Proof.
rewrite /boltzmann (subn1 L.+2) (subn1 L.+1) [L.+2.-1]/= [L.+1.-1]/= big_ord_recl.
rewrite [X in _ * X = _]big_ord_recl (first_row_bonds s [tuple of s' :: x]).
rewrite mulrCA -mulrA; congr (_ * (_ * _)); apply: eq_bigr => m _.
by rewrite /spin /σ /= intrM; case: (nth false s m); case: (nth false s' m).
Qed.

Lemma rowsE L s : rows L.+1 s = 2 ^+ M * \sum_(x : state L M) boltzmann [tuple of s :: x].
Proof.
elim: L s => [|L IH] s.
  rewrite sum_tuple0 /boltzmann big_ord0 big_ord1 first_row_bonds mul1r mulrC /= /within /between.
  by under [X in _ * X]eq_bigr do rewrite mulr1; rewrite sum_link.
rewrite -[LHS]/(within t _ (between z (rows L.+1)) s) /within /between sum_tupleS !mulr_sumr.
apply: eq_bigr => s' _; rewrite IH !mulr_sumr; apply: eq_bigr => x _.
by rewrite [in RHS](boltzmann_cons s s' x) [RHS]mulrCA [in RHS](mulrCA (2 ^+ M)).
Qed.

Lemma sum_rows L : (0 < L)%N -> \sum_s rows L s = 2 ^+ M * P z t L M.
Proof.
case: L => // L _; rewrite /P sum_tupleS mulr_sumr.
by apply: eq_bigr => s _; rewrite rowsE.
Qed.
End Rows.
Arguments σ {R M}.
