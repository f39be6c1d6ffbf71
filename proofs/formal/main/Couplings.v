(** From z and t back to the couplings of (I.1), and from (I.15b) back to the matrix of (I.13). *)

From Ising Require Import main.Prelude main.Mirror main.Transfer main.Kaufman main.Hankel.
Local Open Scope ring_scope.

Section Couplings.
Variables (R : numFieldType) (eh ev : R).
Hypotheses (eh_gt1 : 1 < eh) (ev_gt1 : 1 < ev).
Local Notation z := (z_of eh).
Local Notation t := (t_of ev).
Let eh_gt0 : 0 < eh := lt_trans ltr01 eh_gt1.
Let ev_gt0 : 0 < ev := lt_trans ltr01 ev_gt1.

Lemma cosh_gt0 : 0 < plus eh.
Proof. by rewrite divr_gt0 ?ltr0n // addr_gt0 ?invr_gt0. Qed.

Lemma z_of_range : 0 < z < 1.
Proof.
rewrite /z_of (ltr_pdivr_mulr _ _ cosh_gt0) (ltr_pdivl_mulr _ _ cosh_gt0) mul0r mul1r.
rewrite divr_gt0 ?ltr0n ?subr_gt0 ?(lt_trans _ eh_gt1) ?invf_lt1 //= -subr_gt0.
by rewrite (_ : _ - _ = eh^-1) ?invr_gt0 // /plus /minus; field; apply: lt0r_neq0.
Qed.

Lemma t_of_range : 0 < t < 1.
Proof. by rewrite invr_gt0 invf_lt1 exprn_gt0 // expr_gt1 // ltW. Qed.

Lemma cosh_by_z : plus eh ^+ 2 * (1 - z ^+ 2) = 1.
Proof.
transitivity (plus eh ^+ 2 - minus eh ^+ 2); last by rewrite /plus /minus; field; apply: lt0r_neq0.
by rewrite /z_of; field; apply: lt0r_neq0 cosh_gt0.
Qed.

Lemma ev_by_t : ev ^+ 2 * t = 1.
Proof. by rewrite divff // expf_neq0 ?lt0r_neq0. Qed.

Lemma exp_of_sums (x c : R) L M (k : 'I_L -> 'I_M -> int) F : x != 0 ->
  (forall l m, x ^ k l m = c * F l m) ->
  x ^ (\sum_l \sum_m k l m) = c ^+ (L * M) * \prod_l \prod_m F l m.
Proof.
move=> x0 each; have sum := big_morph _ (fun a b => expfzDr a b x0) (expr0z x).
rewrite sum mulnC exprM -[L in _ ^+ L]card_ord -prodr_const -big_split; apply: eq_bigr => l _.
rewrite sum /= -[M in _ ^+ M]card_ord -prodr_const -big_split.
by apply: eq_bigr => m _; apply: each.
Qed.

Lemma Z_by_P L M :
  Z eh ev L M = plus eh ^+ ((L - 1) * M) * ev ^+ (L * (M - 1)) * P z t L M.
Proof.
have eh0 := lt0r_neq0 eh_gt0; have ev0 := lt0r_neq0 ev_gt0.
rewrite mulr_sumr; apply: eq_bigr => x _; rewrite [RHS]mulrACA.
congr (_ * _); apply: exp_of_sums => // l m; rewrite /spin.
  rewrite mulrDr mulrA (mulrC _ z) divfK ?lt0r_neq0 ?cosh_gt0 // /plus /minus.
  by do 2 case: ifP => _; rewrite ?mulrNN ?mulr1 ?mul1r ?expr1z ?exprN1; field.
by do 2 case: (nth false _ _); rewrite /= ?mulrNN ?mulr1 ?mul1r ?expr1z ?exprN1 // /t_of; field.
Qed.

Lemma Z_over_P_squared L M :
  (plus eh ^+ ((L - 1) * M) * ev ^+ (L * (M - 1))) ^+ 2 * P_over_Z_squared z t L M = 1.
Proof.
rewrite /P_over_Z_squared; move: ((L - 1) * M)%N (L * _)%N => a b.
rewrite (exprMn 2) mulrACA (exprAC _ a) (exprAC _ b) -(exprMn a) -(exprMn b).
by rewrite cosh_by_z ev_by_t !expr1n mulr1.
Qed.
End Couplings.

Theorem square_in_z_t : I_13_in_z_t_statement.
Proof.
move=> R z t L [//|n] z01 t01 L_gt0 n_gt0; rewrite kaufman // !powerE; congr (_ * _).
rewrite /P_over_Z_squared /Z_0_squared (subn1 n.+1) [n.+1.-1]/=; move: n.+1 => M.
rewrite (exprMn L) -!exprM (mulnC M) (mulnC n) [RHS]mulrAC mulrA -exprD -mulSnr subn1 prednK //.
by rewrite -exprMn -(four_z z01).
Qed.

Section Blocks.
Variables (R : numFieldType) (i : R) (M : nat) (A D : 'M[R]_M).
Hypothesis i_squared : i ^+ 2 = -1.
Let block := block_mx A (- i *: D) (i *: D) A.

(** (I.9), on a pair of columns. *)
Lemma block_power L (p q : 'M_M) :
  let p' := power (A + D) L *m p in let q' := power (A - D) L *m q in
  power block L *m col_mx (p + q) (i *: (p - q)) = col_mx (p' + q') (i *: (p' - q')).
Proof.
elim: L => [|L] /=; first by rewrite !mul1mx.
rewrite -!mulmxA => ->; move: (power _ L *m p) (power _ L *m q) => {}p {}q.
rewrite mul_block_col -!scalemxAl -!scalemxAr scalerA mulNr -expr2 i_squared opprK scale1r.
rewrite !mulmxBl !mulmxDl !mulmxBr !mulmxDr; move: (A *m p) (A *m q) (D *m p) (D *m q) => a b c d.
by congr col_mx; entrywise; ring.
Qed.

(** (I.15). *)
Lemma between_boundaries L :
  2^-1 *: (row_mx 1%:M (- i *: S M) *m power block L *m col_mx 1%:M (i *: S M)) =
  S_plus M *m power (A + D) L *m S_plus M + S_minus M *m power (A - D) L *m S_minus M.
Proof.
have -> : col_mx 1%:M (i *: S M) = col_mx (S_plus M + S_minus M) (i *: (S_plus M - S_minus M)).
  rewrite S_plus_minus /S_plus /S_minus; congr (col_mx _ (i *: _)); move: (S M) 1%:M => X Y.
  by entrywise; field.
rewrite -!mulmxA block_power mul_row_col mul1mx; move: (_ *m S_plus M) (_ *m S_minus M) => p q.
rewrite -!scalemxAl -scalemxAr scalerA mulNr -expr2 i_squared opprK scale1r.
rewrite mulmxBr mulmxBl mulmxDl !mul1mx; move: (S M *m p) (S M *m q) => a b.
by entrywise; field.
Qed.
End Blocks.

Theorem square : I_13_statement.
Proof.
move=> R i eh ev L [//|n] i_squared eh_gt1 ev_gt1 L_gt0 n_gt0; cbv zeta.
have z01 := z_of_range eh_gt1; have t01 := t_of_range ev_gt1.
rewrite between_boundaries // -T_inverse // Z_by_P // (exprMn 2) square_in_z_t //.
have := Z_over_P_squared eh_gt1 ev_gt1 L n.+1; move: (_ ^+ 2) (P_over_Z_squared _ _ _ _) => a b one.
by rewrite -(mulrA b) (mulrA a) one mul1r.
Qed.

Theorem hankel_even_in_couplings : III_23a_statement.
Proof.
move=> R eh ev L M eh_gt1 ev_gt1 L_gt0 M_gt1 even; cbv zeta.
rewrite Z_by_P // hankel_even ?z_of_range ?t_of_range //; move: (\det _) => d.
have -> : ((L - 1) * M = 2 * ((L - 1) * M./2))%N by rewrite mulnCA; congr muln; arith.
have -> : (L * (M - 1) = L + 2 * (L * (M./2 - 1)))%N by rewrite mulnCA -mulnS; congr muln; arith.
move: ((L - 1) * _)%N (L * (_ - 1))%N => a b.
rewrite exprD !(exprM _ 2) !mulrA; congr (_ * _ * _ * d).
transitivity (ev ^+ L * ((plus eh ^+ 2 * (1 - z_of eh ^+ 2)) ^+ a * (ev ^+ 2 * t_of ev) ^+ b)).
  by rewrite (exprMn a (_ ^+ 2)) (exprMn b (_ ^+ 2)); hide_powers; ring.
by rewrite cosh_by_z // ev_by_t // !expr1n !mulr1.
Qed.

Theorem hankel_odd_in_couplings : III_23a_odd_statement.
Proof.
move=> R eh ev L M eh_gt1 ev_gt1 L_gt0 M_gt1 parity; cbv zeta.
rewrite Z_by_P // hankel_odd ?z_of_range ?t_of_range //; move: (\det _) => d.
have -> : (L * (M - 1) = 2 * (L * M./2))%N by rewrite mulnCA; congr muln; arith.
move: ((L - 1) * M)%N => a; move: (L * M./2)%N => b; rewrite (exprM _ 2) (exprMn a 2 (plus eh)).
have one : ev ^+ 2 ^+ b * t_of ev ^+ b = 1 by rewrite -(exprMn b) ev_by_t // expr1n.
by rewrite -[RHS]mul1r -[X in _ = X * _]one; hide_powers; ring.
Qed.
