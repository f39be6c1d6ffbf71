(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane lines.generated.Quantities lines.Jacobi.
Import Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

(** (A.7): sqrt(-lam + lam_n) == sqrt((k^2 sn(eta)^4 - 1)/(-k sn(eta)^2 + k sn(u)^2)) *)
Theorem A_7 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> k * sn u ^+ 2 - k * sn eta ^+ 2 != 0 ->
  lam_n - lam = (k ^+ 2 * sn eta ^+ 4 - 1) / (k * sn u ^+ 2 - k * sn eta ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.8a): -lam + lam_s == sn(u)^2 Q(u, eta)^2/sn(eta)^2 *)
Theorem A_8a_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> sn eta != 0 ->
  lam_s - lam = (lam_n - lam) * sn u ^+ 2 / sn eta ^+ 2.
Proof. by_jacobi F. Qed.

(** (A.8b): -lam + lam_c == cn(u)^2 Q(u, eta)^2/cn(eta)^2 *)
Theorem A_8b_3 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> cn eta != 0 ->
  lam_c - lam = (lam_n - lam) * cn u ^+ 2 / cn eta ^+ 2.
Proof. by_jacobi F. Qed.

(** (A.8b): -lam + lam_d == dn(u)^2 Q(u, eta)^2/dn(eta)^2 *)
Theorem A_8b_7 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> dn eta != 0 ->
  lam_d - lam = (lam_n - lam) * dn u ^+ 2 / dn eta ^+ 2.
Proof. by_jacobi F. Qed.

(** (A.9a): -zeta + zeta_s == sn(tilde(u))^2 Q(tilde(u), tilde(eta))^2/sn(tilde(eta))^2 *)
Theorem A_9a_5 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> values_at_half_iK' -> mirrors eta -> subtracts eta u -> mirrors u ->
  adds (tilde u) (tilde eta) -> sn (u - eta) != 0 -> sn (tilde eta) != 0 -> sn (eta - u) != 0 ->
  sn (tilde u + tilde eta) != 0 ->
  zeta_s - zeta = (dual t * dual z - 1 / (k * sn (eta - u) * sn (tilde u + tilde eta))) * sn (tilde
      u) ^+ 2 / sn (tilde eta) ^+ 2.
Proof. by_jacobi F. Qed.

(** (A.9b): -zeta + zeta_c == cn(tilde(u))^2 Q(tilde(u), tilde(eta))^2/cn(tilde(eta))^2 *)
Theorem A_9b_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> values_at_half_iK' -> mirrors eta -> subtracts eta u -> mirrors u ->
  adds (tilde u) (tilde eta) -> sn (u - eta) != 0 -> cn (tilde eta) != 0 -> sn (eta - u) != 0 ->
  sn (tilde u + tilde eta) != 0 ->
  zeta_c - zeta = (dual t * dual z - 1 / (k * sn (eta - u) * sn (tilde u + tilde eta))) * cn (tilde
      u) ^+ 2 / cn (tilde eta) ^+ 2.
Proof. by_jacobi F. Qed.

(** (A.9b): -zeta + zeta_d == dn(tilde(u))^2 Q(tilde(u), tilde(eta))^2/dn(tilde(eta))^2 *)
Theorem A_9b_8 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> values_at_half_iK' -> mirrors eta -> subtracts eta u -> mirrors u ->
  adds (tilde u) (tilde eta) -> sn (u - eta) != 0 -> dn (tilde eta) != 0 -> sn (eta - u) != 0 ->
  sn (tilde u + tilde eta) != 0 ->
  zeta_d - zeta = (dual t * dual z - 1 / (k * sn (eta - u) * sn (tilde u + tilde eta))) * dn (tilde
      u) ^+ 2 / dn (tilde eta) ^+ 2.
Proof. by_jacobi F. Qed.

(** (A.12a): sin(phi/2)^2 == (-lam + lam_c) (-lam + lam_d)/(4 lam minus(t) minus(z)) *)
Theorem A_12a_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  1 / 2 - cos_of zeta / 2 = (lam_c - lam) * (lam_d - lam) / (4 * lam * minus t * minus z).
Proof. by_jacobi F. Qed.

(** (A.12a): (-lam + lam_c) (-lam + lam_d)/(4 lam minus(t) minus(z)) == cn(u)^2 dn(u)^2 Q(u,
    eta)^4/(4 cn(eta)^2 dn(eta)^2 lam minus(t) minus(z)) *)
Theorem A_12a_8 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> cn eta != 0 -> dn eta != 0 ->
  (lam_c - lam) * (lam_d - lam) / (4 * lam * minus t * minus z) = (lam_n - lam) ^+ 2 * cn u ^+ 2 *
      dn u ^+ 2 / (4 * cn eta ^+ 2 * dn eta ^+ 2 * lam * minus t * minus z).
Proof. by_jacobi F. Qed.

(** (A.12b): cos(phi/2)^2 == -(-lam + lam_n) (-lam + lam_s)/(4 lam minus(t) minus(z)) *)
Theorem A_12b_3 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  cos_of zeta / 2 + 1 / 2 = - (lam_n - lam) * (lam_s - lam) / (4 * lam * minus t * minus z).
Proof. by_jacobi F. Qed.

(** (A.12b): -(-lam + lam_n) (-lam + lam_s)/(4 lam minus(t) minus(z)) == -sn(u)^2 Q(u, eta)^4
    nn(u)^2/(4 sn(eta)^2 lam minus(t) minus(z) nn(eta)^2) *)
Theorem A_12b_6 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> sn eta != 0 ->
  - (lam_n - lam) * (lam_s - lam) / (4 * lam * minus t * minus z) = - (lam_n - lam) ^+ 2 * sn u ^+ 2
      * nn u ^+ 2 / (4 * sn eta ^+ 2 * lam * minus t * minus z * nn eta ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.12c): tan(phi/2)^2 == -(-lam + lam_c) (-lam + lam_d)/((-lam + lam_n) (-lam + lam_s)) *)
Theorem A_12c_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> 1 + zeta != 0 -> sn (u + eta) != 0 -> lam_n - lam != 0 ->
  lam_s - lam != 0 ->
  tan_half_of zeta ^+ 2 = - (lam_c - lam) * (lam_d - lam) / ((lam_n - lam) * (lam_s - lam)).
Proof. by_jacobi F. Qed.

(** (A.12c): -(-lam + lam_c) (-lam + lam_d)/((-lam + lam_n) (-lam + lam_s)) == -cn(u)^2 dn(u)^2
    sn(eta)^2 nn(eta)^2/(cn(eta)^2 dn(eta)^2 sn(u)^2 nn(u)^2) *)
Theorem A_12c_8 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> lam_n - lam != 0 -> lam_s - lam != 0 ->
  cn eta != 0 -> dn eta != 0 -> sn u != 0 ->
  - (lam_c - lam) * (lam_d - lam) / ((lam_n - lam) * (lam_s - lam)) = - cn u ^+ 2 * dn u ^+ 2 * sn
      eta ^+ 2 * nn eta ^+ 2 / (cn eta ^+ 2 * dn eta ^+ 2 * sn u ^+ 2 * nn u ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.14a): -sin(phi)^2 minus(t)^2 minus(z)^2 == (-lam + lam_c) (-lam + lam_d) (-lam + lam_n) (-lam
    + lam_s)/(4 lam^2) *)
Theorem A_14a_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  - minus t ^+ 2 * minus z ^+ 2 * sin_of zeta ^+ 2 = (lam_c - lam) * (lam_d - lam) * (lam_n - lam) *
      (lam_s - lam) / (4 * lam ^+ 2).
Proof. by_jacobi F. Qed.

(** (A.14b): (-lam + lam_c) (-lam + lam_d) (-lam + lam_n) (-lam + lam_s)/(4 lam^2) == (-plus(lam) +
    plus(lam_d)) (-plus(lam) + plus(lam_s)) *)
Theorem A_14b_3 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  (lam_c - lam) * (lam_d - lam) * (lam_n - lam) * (lam_s - lam) / (4 * lam ^+ 2) = (plus lam_d -
      plus lam) * (plus lam_s - plus lam).
Proof. by_jacobi F. Qed.

(** (A.14c): (-plus(lam) + plus(lam_d)) (-plus(lam) + plus(lam_s)) == cn(u)^2 dn(u)^2 sn(u)^2 Q(u,
    eta)^8 nn(u)^2/(4 cn(eta)^2 dn(eta)^2 sn(eta)^2 lam^2 nn(eta)^2) *)
Theorem A_14c_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 -> cn eta != 0 -> dn eta != 0 ->
  sn eta != 0 ->
  (plus lam_d - plus lam) * (plus lam_s - plus lam) = (lam_n - lam) ^+ 4 * cn u ^+ 2 * dn u ^+ 2 *
      sn u ^+ 2 * nn u ^+ 2 / (4 * cn eta ^+ 2 * dn eta ^+ 2 * sn eta ^+ 2 * lam ^+ 2 * nn eta ^+
      2).
Proof. by_jacobi F. Qed.

(** (A.14d): -2 sin(phi/2)^2 minus(t) minus(z) == -plus(lam) + plus(lam_d) *)
Theorem A_14d_4 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  - 2 * (1 / 2 - cos_of zeta / 2) * minus t * minus z = plus lam_d - plus lam.
Proof. by_jacobi F. Qed.

(** (A.14d): 2 cos(phi/2)^2 minus(t) minus(z) == -plus(lam) + plus(lam_s) *)
Theorem A_14d_7 :
  couplings -> eta_of_couplings -> quadratic eta -> doubles eta -> quadratic u -> subtracts u eta ->
  adds u eta -> sn (u - eta) != 0 -> sn (u + eta) != 0 ->
  2 * (cos_of zeta / 2 + 1 / 2) * minus t * minus z = plus lam_s - plus lam.
Proof. by_jacobi F. Qed.

End AnyPlane.
