"""Checking a customer's own bills, line by line, against the prices that we hold."""

from oeb_tariffs.audit.result import Audit, AuditedBill, AuditedLine
from oeb_tariffs.audit.run import audit_bills

__all__ = ["Audit", "AuditedBill", "AuditedLine", "audit_bills"]
