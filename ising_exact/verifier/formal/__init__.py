"""The theorems that Coq checks: their build, their claims, and the generated statements."""
