"""Fitting a fleet's settings to the legs that it flew and the invoices that it paid."""
