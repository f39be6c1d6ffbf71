(** Kaufman's spinor operators, and how they pass a bond. *)

From Ising Require Import main.Prelude main.Rows.
Local Open Scope ring_scope.

Section Spinors.
Variables (R : numFieldType) (M : nat).
Local Notation row := (M.-tuple bool).
Implicit Types (s : row) (ψ : row -> R) (z t : R).

(** The spin m, times ψ with the spins before m, or up to m, reversed. *)
Definition a m ψ s := σ s m * ψ (flip m s).
Definition b m ψ s := σ s m * ψ (flip m.+1 s).

Definition correlation ψ j k := \sum_s σ s j * σ s k * ψ s.

Lemma correlation_same ψ j : correlation ψ j j = \sum_s ψ s.
Proof. by apply: eq_bigr => s _; rewrite -expr2 sqrr_sign mul1r. Qed.

Lemma correlationC ψ j k : correlation ψ j k = correlation ψ k j.
Proof. by apply: eq_bigr => s _; rewrite (mulrC (σ s j)). Qed.

Lemma sum_a ψ j k : (j < M)%N -> (k < M)%N ->
  \sum_s σ s k * a j ψ s = (-1) ^+ (k < j)%N * correlation ψ j k.
Proof.
move=> ? ?; rewrite (sum_flip j) mulr_sumr; apply: eq_bigr => s _.
by rewrite /a flipK !σ_flip // ltnn; case: (k < j)%N => /=; ring.
Qed.

Lemma sum_b ψ j k : (j < M)%N -> (k < M)%N ->
  \sum_s σ s k * b j ψ s = (-1) ^+ (j < k)%N * correlation ψ j k.
Proof.
move=> ? ?; rewrite (sum_flip j.+1) mulr_sumr; apply: eq_bigr => s _.
by rewrite /b flipK !σ_flip // ltnSn ltnS; case: (leqP k j) => _ /=; ring.
Qed.

(** * A bond within the row mixes b_k and a_(k+1) *)

Section Bond.
Variables (t : R) (k : nat) (ψ ψ' : row -> R).
Hypotheses (t0 : t != 0) (lt_k : (k.+1 < M)%N) (ψ'E : forall s, ψ' s = bond t k s * ψ s).

Lemma bond_flip m s : m != k.+1 -> bond t k (flip m s) = bond t k s.
Proof.
move=> ?; rewrite /bond !nth_flip ?(ltnW lt_k) // (_ : k.+1 < m = (k < m))%N; last arith.
by rewrite (can_eq (addKb _)).
Qed.

Lemma a_bond m s : m != k.+1 -> a m ψ' s = bond t k s * a m ψ s.
Proof. by move=> ?; rewrite /a ψ'E bond_flip // mulrCA. Qed.

Lemma b_bond m s : m != k -> b m ψ' s = bond t k s * b m ψ s.
Proof. by move=> ?; rewrite /b ψ'E bond_flip // mulrCA. Qed.

Lemma ab_bond s :
     a k.+1 ψ' s = bond t k s * (plus t * a k.+1 ψ s + minus t * b k ψ s)
  /\ b k ψ' s = bond t k s * (plus t * b k ψ s + minus t * a k.+1 ψ s).
Proof.
rewrite /a /b ψ'E /bond !nth_flip ?(ltnW lt_k) // ltnn ltnSn /σ /plus /minus.
by do 2 case: (nth false s _) => /=; split; field.
Qed.

Lemma sum_bond : \sum_s ψ' s = (1 + t) / 2 * (\sum_s ψ s) + (1 - t) / 2 * correlation ψ k k.+1.
Proof.
rewrite !mulr_sumr -big_split; apply: eq_bigr => s _ /=; rewrite ψ'E /bond /σ.
by do 2 case: (nth false s _) => /=; field.
Qed.
End Bond.

(** * The bonds to the next row mix a_m and b_m *)

Lemma ab_between z m ψ s x y : z != 0 -> (m < M)%N ->
    (plus z * x + minus z * y) * a m (between z ψ) s
  + (plus z * y + minus z * x) * b m (between z ψ) s
  = between z (fun s' => x * a m ψ s' + y * b m ψ s') s.
Proof.
move=> z0 lt_m; rewrite /between; under [RHS]eq_bigr do rewrite mulrDr.
rewrite big_split /= [X in _ = X + _](sum_flip m) [X in _ = _ + X](sum_flip m.+1).
rewrite /a /b !mulr_sumr -!big_split; apply: eq_bigr => s' _ /=.
rewrite -(link_flip z m (flip m s)) -(link_flip z m.+1 (flip m.+1 s)) !flipK.
pose others := \prod_(j < M | j != Ordinal lt_m) (1 + z * (σ s j * σ (flip m s') j)).
have split_link k : (m <= k <= m.+1)%N ->
    link z s (flip k s') = (1 + z * (σ s m * σ (flip k s') m)) * others.
  move=> ?; rewrite /link (bigD1 (Ordinal lt_m)) //; congr (_ * _); apply: eq_bigr => j.
  by rewrite -val_eqE /= => ?; rewrite !σ_flip // (_ : j < k = (j < m))%N //; arith.
rewrite !split_link ?leqnn ?leqnSn // !σ_flip // ltnn ltnSn /σ /plus /minus; clearbody others.
by case: (nth false s m); case: (nth false s' m) => /=; field.
Qed.
End Spinors.
