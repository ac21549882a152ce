"""The paper in brief, and where a program that reproduces it departs from its text."""

import streamlit as st

_BIBTEX = r"""@misc{diazmillan2021approximate,
  title         = {Approximate {Douglas-Rachford} algorithm for two-sets convex
                   feasibility problems},
  author        = {D{\'i}az Mill{\'a}n, R. and Ferreira, O. P. and Ugon, J.},
  year          = {2021},
  eprint        = {2105.13005},
  archivePrefix = {arXiv}
}"""


def heading() -> None:
    """The citation."""
    st.title("Approximate Douglas–Rachford, recomputed", anchor=False)
    st.markdown(
        "R. Díaz Millán, O. P. Ferreira and J. Ugon, “Approximate Douglas-Rachford algorithm for "
        "two-sets convex feasibility problems”, "
        "[arXiv:2105.13005](https://arxiv.org/abs/2105.13005). "
        "This is an independent implementation, written from the paper and not by its authors."
    )


def method() -> None:
    """The problem, both algorithms and the theorem."""
    st.markdown(
        r"**The problem.** Find a point of $A \cap B$, for closed convex sets in $\mathbb R^n$ "
        "that are easy to minimise a linear function over, but costly to project onto."
    )
    left, right = st.columns(2, border=True)
    left.markdown(r"""
**Algorithm 1: CondG** gives a point of $P_C^{\varepsilon}(y, v, u)$, an inexact projection of $u$.
From $w_0 = y$, repeat:

1. Ask the oracle for $z_\ell \in C$ that minimises $\langle w_\ell - u, z\rangle$.
2. Let $g_\ell = \langle u - w_\ell, z_\ell - w_\ell\rangle$. If
   $g_\ell \le \varepsilon\|y - v\|^2$, return $w_\ell$.
3. Move to $w_{\ell+1} = w_\ell + \alpha(z_\ell - w_\ell)$, with
   $\alpha = \min\{1,\ g_\ell / \|z_\ell - w_\ell\|^2\}$.
""")
    right.markdown(r"""
**Algorithm 2: ApDR** starts from $x^1$, $y_A^0 \in A$ and $y_B^0 \in B$.
For $k = 1, 2, \dots$

1. Take $y_A^k \in P_A^{\varepsilon_k}(y_A^{k-1},\ y_B^{k-1},\ x^k)$.
2. Take $y_B^k \in P_B^{\delta_k}(y_B^{k-1},\ y_A^{k-1},\ 2y_A^k - x^k)$.
3. If $y_A^k = y_B^k$, stop. Otherwise move to $x^{k+1} = x^k + y_B^k - y_A^k$.
""")
    st.markdown(r"""
**The theorem.** Suppose that $A$ is compact, the sets meet, and
$2(\varepsilon_k + \delta_k) \le \bar\varepsilon < 1$ for every $k$. Then $x^k$ tends to a fixed
point of exact Douglas–Rachford, and $y_A^k$ to a point of $A \cap B$. If $B$ is projected exactly,
$2\varepsilon_k \le \bar\varepsilon < 1$ is enough.
""")
    # In an expander, the code's highlighter would add 0.5 MB to the page's first load.
    if st.toggle("Show BibTeX"):
        st.code(_BIBTEX, language=None, wrap_lines=True)


def differences() -> None:
    """What the printed text leaves out, or states differently from its own figures."""
    st.header("Where this differs from the printed text", anchor="differences")
    st.markdown(r"""
The results reproduce. These details, worked out from the paper's figures, are needed to get them.

- **The sets are those of the figures.** $E_1$ has centre $(0, 0)$, semi-axes 2 and 0.2, and is
  turned by −45°. $E_2$ has centre $(2.3, 0.5)$, semi-axes 2 and 0.4, and is turned by 60°. $E_3$ is
  a smaller copy of $E_2$ that touches $E_1$ at $(1.393, -1.310)$. The matrices and centre in the
  text describe other ellipses.
- **The first inner tolerance is 10**, in place of $\varepsilon\|y_A^0 - y_B^0\|^2$. The switch
  above Table 1 shows what Algorithm 2 gives as printed.
- **Smaller conventions.** $\delta = \varepsilon$, the first $y_A$ and $y_B$ are the centres, and a
  point that is already in a set is its own projection.
- **"Exact" has two meanings:** the true projection in Table 1 and the figures, and CondG run to an
  inner gap of $10^{-6}$ in Table 2.
- **One bracket does not reproduce.** Exact DR on $E_2$ finds a common point earlier than Table 1
  says. Rounding in a test at the boundary is the likely cause.
- **The inexact runs on $H_2$ land on the touching point,** as the paper's own figure shows, so
  they have a bracket here that Table 1 omits.
- **Definition 1** has $\langle v - y^+, z - y^+\rangle$ where $\langle u - y^+, z - y^+\rangle$ is
  meant, as in the inequality before it.
""")
