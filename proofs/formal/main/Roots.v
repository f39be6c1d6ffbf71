(** P_χ has no double root: C is real and symmetric, and each root has only one eigenvector. *)

From Ising Require Import main.Prelude main.Transfer main.Boundary main.Eigenvectors.
Local Open Scope ring_scope.

Section Roots.
Variables (R : numClosedFieldType) (z t : R) (n : nat).
Hypotheses (z01 : 0 < z < 1) (t01 : 0 < t < 1) (n_gt0 : (0 < n)%N).
Local Notation M := n.+1.
Local Notation C := (C z t M).
Local Notation dagger x := (map_mx conjC x)^T.

Lemma C_real : map_mx conjC C = C.
Proof.
have real (a : R) : 0 < a < 1 -> (dual a)^* = dual a.
  by case/andP=> a0 a1; rewrite geC0_conj // divr_ge0 ?subr_ge0 ?addr_ge0 ?ler01 // ltW.
apply/matrixP => i j; rewrite !mxE; move: (dual z) (dual t) (real z z01) (real t t01) => a b aE bE.
do ![case: ifP => _]; rewrite ?rmorph0 ?rmorph1 //.
all: by rewrite ?(rmorphD _ 2) conjC_nat ?rmorphM ?fmorphV ?aE ?bE.
Qed.

Lemma norm_neq0 (x : 'rV[R]_M) : x != 0 -> x *m dagger x != 0.
Proof.
apply: contra_neq => /matrixP/(_ 0 0); rewrite !mxE; under eq_bigr do rewrite !mxE.
move/psumr_eq0P => zero; apply/rowP => i; apply/eqP; rewrite mxE -mul_conjC_eq0 zero // => j _.
exact: mul_conjC_ge0.
Qed.

Lemma no_double_root q χ : P_chi z t M <> q * ('X - χ%:P) * ('X - χ%:P).
Proof.
case/(eigenvector_of_factor n_gt0); set x := eigenvector _ _ _ _ => xC /x_neq0/norm_neq0 norm.
have Cx : C *m dagger x = χ^* *: dagger x.
  by rewrite -C_symmetric -C_real -trmx_mul -map_mxM xC map_mxZ linearZ.
have real : χ^* = χ.
  have /eqP : x *m (C *m dagger x) - x *m C *m dagger x = 0 by rewrite mulmxA subrr.
  by rewrite Cx xC -scalemxAl -scalemxAr -scalerBl scaler_eq0 (negPf norm) orbF subr_eq0 => /eqP.
case/eqP: norm; rewrite {1}/x eigenvectorM -mulmxA mulmxBl Cx real mul_scalar_mx subrr.
exact: mulmx0.
Qed.
End Roots.

Theorem roots_are_distinct : distinct_roots_statement.
Proof.
move=> R z t [//|n] z01 t01 n_gt0; have [roots] := closed_field_poly_normal (P_chi z t n.+1).
rewrite (monicP (char_poly_monic _)) scale1r => factors.
have := size_char_poly (C z t n.+1); rewrite -/(P_chi _ _ _) {1}factors size_prod_XsubC => -[count].
rewrite (big_nth 0) count big_mkord in factors.
exists (fun μ => roots`_μ); split=> [μ ν same|μ]; last first.
  by rewrite factors (bigD1 μ) //= hornerM hornerXsubC subrr mul0r.
case: (eqVneq ν μ) factors => // differ; rewrite (bigD1 μ) // (bigD1 ν) //= same.
by rewrite mulrC (mulrC ('X - _)) => /(no_double_root z01 t01 n_gt0).
Qed.
