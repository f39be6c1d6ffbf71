(** An eigenvector of C is fixed by its last entry, so it is one of T too. *)

From Ising Require Import main.Prelude main.Transfer main.Boundary.
Local Open Scope ring_scope.

Lemma eigen_exp (R : fieldType) n (A : 'M[R]_n.+1) (x : 'rV_n.+1) a k :
  x *m A = a *: x -> x *m A ^+ k = a ^+ k *: x.
Proof.
move=> xA; elim: k => [|k IH]; first by rewrite mulmx1 scale1r.
by rewrite !exprSr mulmxA IH -scalemxAl xA scalerA.
Qed.

Section Eigenvectors.
Variables (R : numFieldType) (z t : R) (n : nat).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1) (n_gt0 : (0 < n)%N).
Local Notation M := n.+1.
Local Notation C := (C z t M).
Local Notation T := (T z t M).
Local Notation e_last := (e_last R n).
Implicit Types (x v : 'rV[R]_M) (χ λ : R).

(** From the last site, C^k reaches k sites back. *)
Lemma reach k (i : 'I_M) : (i + k <= n)%N -> (C ^+ k *m e_last) i 0 = (i + k == n)%N%:R.
Proof.
elim: k i => [|k IH] [i lt_i]; rewrite [nat_of_ord _]/= => ?; first by rewrite mul1mx mxE addn0.
rewrite exprS -mulmxE -mulmxA [_ *m e_last]as_table C_table // mxE /before /after.
rewrite ![nat_of_ord _]/= [inord 0]ord1 !IH ?inordK; try arith.
by rewrite addSnnS; case: ifP => _; move: (_ + _.+1 == n)%N => ?; decide_indices; rewrite /=; ring.
Qed.

Lemma eigenvector_eq0 x χ : x *m C = χ *: x -> x *m e_last = 0 -> x = 0.
Proof.
move=> xC last0; apply/rowP => i; rewrite mxE.
have [k] := ubnP (n - i); elim: k i => // k IH i lt_k.
have /matrixP/(_ 0 0) : x *m (C ^+ (n - i) *m e_last) = 0.
  by rewrite mulmxA (eigen_exp _ xC) -scalemxAl last0 scaler0.
have le_i := leq_ord i; rewrite mxE [RHS]mxE (bigD1 i) //= reach subnKC // eqxx mulr1.
rewrite big1 ?addr0 // => j; rewrite -val_eqE /= => ?; have ? := ltn_ord j.
case: (ltnP i j) => ?; first by rewrite IH ?mul0r //; arith.
by rewrite reach; decide_indices; rewrite ?mulr0 //; arith.
Qed.

Lemma eigenvector_unique x v χ : x *m C = χ *: x -> x *m e_last = 1%:M ->
  v *m C = χ *: v -> v = (v *m e_last) 0 0 *: x.
Proof.
move=> xC last1 vC; apply/subr0_eq/(@eigenvector_eq0 _ χ).
  by rewrite mulmxBl -scalemxAl xC vC scalerBr !scalerA mulrC.
by rewrite mulmxBl -scalemxAl last1 scalemx1 -mx11_scalar subrr.
Qed.

Lemma T_eigen_inverse v λ : v != 0 -> v *m T = λ *: v -> λ != 0 /\ v *m invmx T = λ^-1 *: v.
Proof.
move=> v0 vT; have back : v = λ *: (v *m invmx T).
  by rewrite scalemxAl -vT -mulmxA T_inverse // T_inverse_right // mulmx1.
have λ0 : λ != 0 by apply: contra_neq v0 => λ0; rewrite back λ0 scale0r.
by split; rewrite // {2}back scalerK.
Qed.

Let chi_of λ := 2 / (minus t * minus z) * (plus t * plus z + minus t * minus z - plus λ).

(** (III.4). *)
Lemma dispersion v λ : v != 0 -> v *m T = λ *: v -> v *m C = chi_of λ *: v.
Proof.
move=> v0 vT; have [_ inverse] := T_eigen_inverse v0 vT.
rewrite C_by_T // -T_inverse // -scalemxAr mulmxBr -scalemxAr (mulmxDr v T) vT inverse.
by rewrite mul_mx_scalar -scalerDl scalerA -scalerBl scalerA (mulrC 2^-1).
Qed.

Section OneEigenvector.
Variables (x : 'rV[R]_M) (χ : R).
Hypotheses (xC : x *m C = χ *: x) (last1 : x *m e_last = 1%:M).

Lemma x_neq0 : x != 0.
Proof. by apply: contra_eq_neq last1 => ->; rewrite mul0mx eq_sym oner_neq0. Qed.

Lemma belongs_exists : exists λ, belongs z t M λ χ.
Proof.
have /(eigenvector_unique xC last1) : x *m T *m C = χ *: (x *m T).
  by rewrite -mulmxA -C_commutes // mulmxA xC scalemxAl.
move: (_ 0 0) => λ xT; exists λ; split; first by apply/eigenvalueP; exists x; rewrite ?x_neq0.
move/eqP: (dispersion x_neq0 xT); rewrite xC -subr_eq0 -scalerBl scaler_eq0 (negPf x_neq0) orbF.
by rewrite subr_eq0 => /eqP.
Qed.

Lemma belongs_eigenvector λ : belongs z t M λ χ -> x *m T = λ *: x.
Proof.
case=> /eigenvalueP[v vT v0] χE; have := dispersion v0 vT.
rewrite /chi_of -χE => /(eigenvector_unique xC last1); move: (_ 0 0) => c vE.
have c0 : c != 0 by apply: contra_neq v0 => c0; rewrite vE c0 scale0r.
by apply: (scalerI c0); rewrite scalemxAl -vE vT vE !scalerA mulrC.
Qed.

(** No denominator of r vanishes at an eigenvalue, as its numerator would have to as well. *)
Lemma weight λ : x *m T = λ *: x -> (x *m w z t M) 0 0 = r z t M λ.
Proof.
move=> xT; have [λ0 inverse] := T_eigen_inverse x_neq0 xT.
have [z0 z1 z2] := weight_regular z01; have [t0 t1 t2] := weight_regular t01.
have dual0 : dual t != 0 by rewrite mulf_neq0 ?invr_eq0.
have solve (d y c : R) : d * y = c -> (d = 0 -> c != 0) -> y = c / d.
  move=> <-; have [->|d0 _] := eqVneq d 0; last by field.
  by rewrite mul0r eqxx => /(_ erefl).
rewrite /r; case: ifP => [/(w_odd z01 t01 n_gt0)|/negbT/(w_even z01 t01 n_gt0)].
  move/(congr1 (mulmx x)); rewrite mulmxBr mulmxDr -!scalemxAr !mulmxA xT inverse -!scalemxAl last1.
  move: (x *m _) => y /matrixP/(_ 0 0); rewrite !mxE mulr1; move: (y 0 0) => {}y same.
  apply: solve => [|_]; first by rewrite -same; field; nonzero.
  by rewrite mulf_neq0 // mulf_neq0 // mulf_neq0 ?pnatr_eq0 ?minus_neq0.
move/(congr1 (mulmx x)); rewrite -scalemxAr !mulmxBr -!scalemxAr !mulmxA xT -!scalemxAl last1.
move: (x *m _) => y /matrixP/(_ 0 0); rewrite !mxE !mulr1 -mulrBl => /solve; apply.
move/subr0_eq <-; rewrite (_ : _ - _ = - (t * (1 + z) * (1 - z) / z)); last by field.
by rewrite !(mulf_neq0, oppr_eq0, invr_eq0, pnatr_eq0).
Qed.
End OneEigenvector.

(** ⟨first| q(C) |last⟩ is the coefficient of χ^(M−1). *)
Lemma corner (q : {poly R}) : (size q <= M)%N -> e_first M *m horner_mx C q *m e_last = (q`_n)%:M.
Proof.
move=> small; have {1}-> : q = \sum_(k < M) q`_k *: 'X^k.
  rewrite -poly_def; apply/polyP => k; rewrite coef_poly; case: ltnP => // big.
  by rewrite nth_default // (leq_trans small).
rewrite linear_sum mulmx_sumr mulmx_suml [LHS]mx11_scalar summxE; congr _%:M.
rewrite -(sum_delta (fun k => q`_k) (ltnSn n)); apply: eq_bigr => k _.
rewrite linearZ rmorphX /= horner_mx_X -scalemxAr -scalemxAl -mulmxA mxE mulrC; congr (_ * _).
rewrite mxE big_ord_recl big1 => [|i _]; last by rewrite mxE mul0r.
by rewrite reach ?leq_ord // mxE mul1r addr0.
Qed.

(** By Cayley and Hamilton, an eigenvector if q is P_χ without one of its factors. *)
Definition eigenvector (q : {poly R}) := e_first M *m horner_mx C q.

Lemma eigenvectorM q χ : eigenvector (q * ('X - χ%:P)) = eigenvector q *m (C - χ%:M).
Proof. by rewrite /eigenvector rmorphM rmorphB /= horner_mx_X horner_mx_C mulmxA. Qed.

Lemma eigenvector_of_factor q χ : P_chi z t M = q * ('X - χ%:P) ->
  eigenvector q *m C = χ *: eigenvector q /\ eigenvector q *m e_last = 1%:M.
Proof.
move=> factor; split.
  apply/subr0_eq; rewrite -mul_mx_scalar -mulmxBr -eigenvectorM -factor.
  by rewrite /eigenvector Cayley_Hamilton mulmx0.
have monic : q \is monic by rewrite -(monicMr _ (monicXsubC χ)) -factor char_poly_monic.
have := size_char_poly C; rewrite -/(P_chi z t M) factor size_Mmonic ?monicXsubC ?monic_neq0 //.
rewrite size_XsubC addn2 => -[size_q]; rewrite corner ?size_q //.
by rewrite -(monicP monic) lead_coefE size_q.
Qed.
End Eigenvectors.
