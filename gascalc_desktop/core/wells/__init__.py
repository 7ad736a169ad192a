"""Gas wells: rates, gas columns and deliverability, after the IOGCC manual (2000)."""
