(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.Jacobi lines.Example
    lines.generated.Quantities.
Import Num.Theory.
Local Open Scope ring_scope.

(** Every hypothesis of every generated theorem holds in the example. *)
Section InTheExample.
Variable F : numClosedFieldType.
Local Hint Extern 0 (plane _) => exact (example F) : typeclass_instances.
Local Notation a := (2 : F).
Local Notation half_M := 2%N.
Local Notation exp_half_i_omega := (2 : F).
Lemma met_1 : 1 + a != 0. Proof. in_example F write_out. Qed.
Lemma met_2 : 1 + dual a != 0. Proof. in_example F write_out. Qed.
Lemma met_3 : a != 0. Proof. in_example F write_out. Qed.
Lemma met_4 : couplings. Proof. in_example F write_out. Qed.
Lemma met_5 : 1 + exp_2Kv != 0. Proof. in_example F write_out. Qed.
Lemma met_6 : 1 + tanh_half_of exp_2Kv != 0. Proof. in_example F write_out. Qed.
Lemma met_7 : 1 - (1 - dual z) / (1 + dual z) != 0. Proof. in_example F write_out. Qed.
Lemma met_8 : eta_of_couplings. Proof. in_example F write_out. Qed.
Lemma met_9 : quadratic eta. Proof. in_example F write_out. Qed.
Lemma met_10 : doubles eta. Proof. in_example F write_out. Qed.
Lemma met_11 : quadratic u. Proof. in_example F write_out. Qed.
Lemma met_12 : subtracts u eta. Proof. in_example F write_out. Qed.
Lemma met_13 : adds u eta. Proof. in_example F write_out. Qed.
Lemma met_14 : sn (u - eta) != 0. Proof. in_example F write_out. Qed.
Lemma met_15 : sn (u + eta) != 0. Proof. in_example F write_out. Qed.
Lemma met_16 : cn eta != 0. Proof. in_example F write_out. Qed.
Lemma met_17 : sn (eta *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_18 : dn eta != 0. Proof. in_example F write_out. Qed.
Lemma met_19 : 1 + exp_i_am (eta *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_20 : values_at_half_iK'. Proof. in_example F write_out. Qed.
Lemma met_21 : mirrors eta. Proof. in_example F write_out. Qed.
Lemma met_22 : doubles (tilde eta). Proof. in_example F write_out. Qed.
Lemma met_23 : 1 + exp_i_am (tilde eta *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_24 : dual z / 2 - 1 / (2 * dual z) != 0. Proof. in_example F write_out. Qed.
Lemma met_25 : k != 0. Proof. in_example F write_out. Qed.
Lemma met_26 : sn half_iK' != 0. Proof. in_example F write_out. Qed.
Lemma met_27 : doubles u. Proof. in_example F write_out. Qed.
Lemma met_28 : exp_i_am (u *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_29 : mirrors u. Proof. in_example F write_out. Qed.
Lemma met_30 : doubles (tilde u). Proof. in_example F write_out. Qed.
Lemma met_31 : exp_i_am (tilde u *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_32 : sn (u *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_33 : 1 + exp_i_am (tilde u *+ 2) ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_34 : tanh_half_of (exp_i_am (tilde u *+ 2) ^+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_35 : sn (tilde u *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_36 : 1 + exp_i_am (u *+ 2) ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_37 : tan_half_of (exp_i_am (u *+ 2) ^+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_38 : 1 + exp_i_am (u *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_39 : cn u != 0. Proof. in_example F write_out. Qed.
Lemma met_40 : dn u != 0. Proof. in_example F write_out. Qed.
Lemma met_41 : sn u != 0. Proof. in_example F write_out. Qed.
Lemma met_42 : sin_of zeta != 0. Proof. in_example F write_out. Qed.
Lemma met_43 : sin_of (exp_i_am (u *+ 2)) != 0. Proof. in_example F write_out. Qed.
Lemma met_44 : tan_half_of (exp_i_am (u *+ 2)) != 0. Proof. in_example F write_out. Qed.
Lemma met_45 : 1 + zeta != 0. Proof. in_example F write_out. Qed.
Lemma met_46 : tan_half_of zeta != 0. Proof. in_example F write_out. Qed.
Lemma met_47 : 1 + (1 - dual z) / (1 + dual z) != 0. Proof. in_example F write_out. Qed.
Lemma met_48 : 1 + exp_2Kh != 0. Proof. in_example F write_out. Qed.
Lemma met_49 : 1 + tanh_half_of exp_2Kh != 0. Proof. in_example F write_out. Qed.
Lemma met_50 : subtracts eta u. Proof. in_example F write_out. Qed.
Lemma met_51 : adds (tilde u) (tilde eta). Proof. in_example F write_out. Qed.
Lemma met_52 : sn (eta - u) != 0. Proof. in_example F write_out. Qed.
Lemma met_53 : sn (tilde u + tilde eta) != 0. Proof. in_example F write_out. Qed.
Lemma met_54 : dual t / 2 - 1 / (2 * dual t) != 0. Proof. in_example F write_out. Qed.
Lemma met_55 : dual (dual z) != 0. Proof. in_example F write_out. Qed.
Lemma met_56 : 1 + exp_2Kh ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_57 : tanh_half_of (exp_2Kh ^+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_58 : sinh_of exp_2Kh != 0. Proof. in_example F write_out. Qed.
Lemma met_59 : dual (tanh_half_of exp_2Kh) != 0. Proof. in_example F write_out. Qed.
Lemma met_60 : 1 + exp_2Kv ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_61 : tanh_half_of (exp_2Kv ^+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_62 : sinh_of exp_2Kv != 0. Proof. in_example F write_out. Qed.
Lemma met_63 : sn u ^+ 2 - sn eta ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_64 : sn (tilde u) ^+ 2 - sn (tilde eta) ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_65 : 1 + lam != 0. Proof. in_example F write_out. Qed.
Lemma met_66 : 1 + k * sn eta ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_67 : dual (k * sn eta ^+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_68 : 1 + k * sn u ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_69 : 1 + k * sn (tilde eta) ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_70 : dual (k * sn (tilde eta) ^+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_71 : 1 + k * sn (tilde u) ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_72 : quadratic v. Proof. in_example F write_out. Qed.
Lemma met_73 : adds u v. Proof. in_example F write_out. Qed.
Lemma met_74 : subtracts u v. Proof. in_example F write_out. Qed.
Lemma met_75 : dn (u - v) + dn (u + v) != 0. Proof. in_example F write_out. Qed.
Lemma met_76 : cn (u - v) + cn (u + v) != 0. Proof. in_example F write_out. Qed.
Lemma met_77 : dn (u *+ 2) - dn (eta *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_78 : cn (u *+ 2) - cn (eta *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_79 : dn (u *+ 2) ^+ 2 - dn (eta *+ 2) ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_80 : cs (u *+ 2) - cs (eta *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_81 : ds (u *+ 2) - ds (eta *+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_82 : cs (u *+ 2) ^+ 2 - cs (eta *+ 2) ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_83 : sinh_of (exp_i_am (tilde u *+ 2)) != 0. Proof. in_example F write_out. Qed.
Lemma met_84 : sinh_of lam != 0. Proof. in_example F write_out. Qed.
Lemma met_85 : k * sn u ^+ 2 - k * sn eta ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_86 : sn eta != 0. Proof. in_example F write_out. Qed.
Lemma met_87 : sn (tilde eta) != 0. Proof. in_example F write_out. Qed.
Lemma met_88 : cn (tilde eta) != 0. Proof. in_example F write_out. Qed.
Lemma met_89 : dn (tilde eta) != 0. Proof. in_example F write_out. Qed.
Lemma met_90 : lam_n - lam != 0. Proof. in_example F write_out. Qed.
Lemma met_91 : lam_s - lam != 0. Proof. in_example F write_out. Qed.
Lemma met_92 : exp_half_i_omega != 0. Proof. in_example F write_out. Qed.
Lemma met_93 : sinh_of (exp_half_i_omega ^+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_94 : cosh_of exp_half_i_omega != 0. Proof. in_example F write_out. Qed.
Lemma met_95 : sinh_of exp_half_i_omega != 0. Proof. in_example F write_out. Qed.
Lemma met_96 : 1 + exp_half_i_omega ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_97 : tanh_half_of (exp_half_i_omega ^+ 2) != 0. Proof. in_example F write_out. Qed.
Lemma met_98 : 1 - 1 / exp_half_i_omega ^+ 2 != 0. Proof. in_example F write_out. Qed.
Lemma met_99 : 1 + 1 / exp_half_i_omega ^+ 2 != 0. Proof. in_example F write_out. Qed.
End InTheExample.
