(** The invariant of the induction on bonds. ψ is annihilated by the operators
    Σ_m (α_mn a_m + β_mn b_m), and the square of its sum is a multiple of det(α − β). *)

From Ising Require Import main.Prelude main.Determinants main.Rows main.Spinors.
Local Open Scope ring_scope.

Section Gaussian.
Variables (R : numFieldType) (M : nat).
Local Notation row := (M.-tuple bool).
Implicit Types (s : row) (ψ : row -> R) (z t κ : R) (α β : nat -> nat -> R).

Definition annihilated ψ α β :=
  forall n s, \sum_(m < M) (α m n * a m ψ s + β m n * b m ψ s) = 0.

Definition gaussian ψ α β κ :=
  [/\ forall s, 0 < ψ s, annihilated ψ α β
    & (\sum_s ψ s) ^+ 2 = κ * \det (table M M (fun m n => α m n - β m n))].

Lemma gaussian_free :
  gaussian (fun=> 1) (fun m n => (m == n)%:R / 2) (fun m n => - (m == n)%:R / 2) ((2 ^+ M) ^+ 2).
Proof.
split=> [s|n s|]; first exact: ltr01.
  by apply: big1 => m _; rewrite /a /b !mulNr subrr.
rewrite sumr_const card_tuple card_bool natrX (_ : table _ _ _ = 1%:M) ?det1 ?mulr1 //.
by rewrite table1; apply: eq_table => m n _ _; rewrite mulNr opprK -splitr.
Qed.

Lemma gaussian_between z ψ α β κ : 0 < z < 1 -> gaussian ψ α β κ ->
  gaussian (between z ψ) (fun m n => plus z * α m n + minus z * β m n)
                         (fun m n => plus z * β m n + minus z * α m n) ((4 * z) ^+ M * κ).
Proof.
move=> z01 [pos zero square]; have z0 : z != 0 by case/andP: z01 => /lt0r_neq0.
split=> [s|n s|]; first by apply: sum_gt0 => s'; rewrite mulr_gt0 ?link_gt0.
  under eq_bigr do rewrite ab_between //.
  by rewrite exchange_big; apply: big1 => s' _; rewrite -mulr_sumr zero mulr0.
rewrite sum_between exprMn square; set X := table M M _.
rewrite (_ : table _ _ _ = z^-1 *: X); last first.
  by rewrite scale_table; apply: eq_table => m n _ _; rewrite /plus /minus; field.
rewrite detZ exprAC (_ : 2 ^+ 2 = 4 * z / z); last by field.
by rewrite (exprMn M (_ * z)) [LHS]mulrACA.
Qed.

(** Multiplied by the spin k and summed, the invariant gives α + β by α − β and the skew matrix
    of the correlations. *)
Definition skew ψ j k : R :=
  ((-1) ^+ (k < j)%N - (-1) ^+ (j < k)%N) / 2 * correlation ψ j k / \sum_s ψ s.

Lemma by_correlations ψ α β k n : \sum_s ψ s != 0 -> annihilated ψ α β -> (k < M)%N ->
  \sum_(j < M) skew ψ j k * (α j n - β j n) = - (α k n + β k n).
Proof.
move=> Z0 zero lt_k; apply/eqP; rewrite -addr_eq0; apply/eqP/(mulIf Z0).
transitivity (\sum_s σ s k * \sum_(m < M) (α m n * a m ψ s + β m n * b m ψ s)); last first.
  by rewrite mul0r big1 // => s _; rewrite zero mulr0.
under [RHS]eq_bigr do rewrite mulr_sumr.
rewrite exchange_big -(sum_delta (fun j => α j n + β j n) lt_k) -big_split mulr_suml.
apply: eq_bigr => j _ /=.
under [RHS]eq_bigr do rewrite mulrDr (mulrCA _ (α j n)) (mulrCA _ (β j n)).
rewrite big_split -!mulr_sumr sum_a // sum_b // /skew.
case: ltngtP => [_|_|->] /=; rewrite ?correlation_same; by move: (\sum_s ψ s) Z0 => Z Z0; field.
Qed.

Section Bond.
Variables (t : R) (k : nat) (ψ ψ' : row -> R) (α β α' β' : nat -> nat -> R).
Hypotheses (t_gt0 : 0 < t) (lt_k : (k.+1 < M)%N) (ψ'E : forall s, ψ' s = bond t k s * ψ s).
Hypothesis α'E :
  forall m n, α' m n = if m == k.+1 then plus t * α k.+1 n - minus t * β k n else α m n.
Hypothesis β'E :
  forall m n, β' m n = if m == k then plus t * β k n - minus t * α k.+1 n else β m n.
Let t0 : t != 0 := lt0r_neq0 t_gt0.

Lemma annihilated_bond : annihilated ψ α β -> annihilated ψ' α' β'.
Proof.
move=> zero n s; rewrite -[RHS](mulr0 (bond t k s)) -[in RHS](zero n s) !big_split /=.
pose k0 := Ordinal (ltnW lt_k); pose k1 := Ordinal lt_k.
rewrite (bigD1 k1) // [X in _ + X = _](bigD1 k0) //.
rewrite [X in _ * (X + _)](bigD1 k1) // [X in _ = _ * (_ + X)](bigD1 k0) //=.
under eq_bigr => m other do
  rewrite α'E ifN // (a_bond lt_k ψ'E) // mulrCA.
under [X in _ + (_ + X) = _]eq_bigr => m other do
  rewrite β'E ifN // (b_bond lt_k ψ'E) // mulrCA.
rewrite -!mulr_sumr α'E β'E !eqxx; have [-> ->] := ab_bond t0 lt_k ψ'E s.
by move: (\sum_(m < M | _) _) (\sum_(m < M | _) _) => x y; rewrite /plus /minus; field.
Qed.

(** Two rows of α − β change. *)
Lemma det_bond : \sum_s ψ s != 0 -> annihilated ψ α β ->
  t * \det (table M M (fun m n => α' m n - β' m n)) =
  ((1 + t) / 2 + (1 - t) / 2 * skew ψ k k.+1) ^+ 2 * \det (table M M (fun m n => α m n - β m n)).
Proof.
move=> Z0 zero; have lt_k0 := ltnW lt_k.
pose mix x y j := x * ((j == k.+1)%:R - skew ψ j k.+1) / 2 - y * ((j == k)%:R + skew ψ j k) / 2.
have mixE x y n : \sum_(j < M) mix x y j * (α j n - β j n) = x * α k.+1 n + y * β k n.
  pose d j := α j n - β j n.
  transitivity (
      x / 2 * (\sum_(j < M) (j == k.+1 :> nat)%:R * d j - \sum_(j < M) skew ψ j k.+1 * d j)
    - y / 2 * (\sum_(j < M) (j == k :> nat)%:R * d j + \sum_(j < M) skew ψ j k * d j)).
    rewrite -sumrB -big_split !mulr_sumr -sumrB; apply: eq_bigr => j _.
    by rewrite /mix /d /=; field.
  by rewrite !sum_delta // !by_correlations // /d; field.
rewrite (@det_two_rows _ M (fun m n => α m n - β m n) _ k.+1 k
           (mix (plus t - 1) (- minus t)) (mix (minus t) (1 - plus t))) //; last first.
  move=> m n; rewrite !mixE α'E β'E.
  by case: eqP => [->|_]; case: eqP => [|_] /=; try arith; try move->; ring.
rewrite mulrA; congr (_ * _); rewrite /mix /skew (correlationC ψ k.+1 k) /plus /minus.
by decide_indices; move: (\sum_s ψ s) Z0 => Z Z0 /=; field; nonzero.
Qed.

Lemma gaussian_bond κ : gaussian ψ α β κ -> gaussian ψ' α' β' (t * κ).
Proof.
case=> pos zero square; have Z0 := lt0r_neq0 (sum_gt0 pos).
split=> [s||]; [|exact: annihilated_bond|].
  by rewrite ψ'E mulr_gt0 // /bond; case: ifP; rewrite ?ltr01.
rewrite (mulrC t) -mulrA det_bond // mulrCA -square (sum_bond ψ'E) /skew.
by decide_indices; move: (\sum_s ψ s) Z0 => Z Z0 /=; field.
Qed.
End Bond.

Lemma gaussian_within t k ψ α β κ : 0 < t -> (k < M)%N -> gaussian ψ α β κ ->
  gaussian (within t k ψ)
    (fun m n => if (0 < m <= k)%N then plus t * α m n - minus t * β m.-1 n else α m n)
    (fun m n => if (m < k)%N then plus t * β m n - minus t * α m.+1 n else β m n) (t ^+ k * κ).
Proof.
move=> t_gt0 + start; elim: k => [_|k IH lt_k].
  have same s : within t 0 ψ s = ψ s by rewrite /within big_ord0 mul1r.
  have none m : (0 < m <= 0)%N = false by case: m.
  case: start => pos zero square; split=> [s|n s|]; rewrite ?same //.
    by rewrite -[RHS](zero n s); apply: eq_bigr => m _; rewrite none /a /b !same.
  rewrite (eq_bigr _ (fun s _ => same s)) square mul1r; congr (_ * \det _).
  by apply: eq_table => m n _ _; rewrite none.
rewrite exprS -mulrA; apply: (gaussian_bond t_gt0 lt_k _ _ _ (IH (ltnW lt_k))) => [s|m n|m n].
- by rewrite /within big_ord_recr /= mulrAC mulrC.
- by case: eqP => [->|?]; [decide_indices | congr (if _ then _ else _); arith].
- by case: eqP => [->|?]; [decide_indices | congr (if _ then _ else _); arith].
Qed.
End Gaussian.
