"""Values that are not what the sea did: filled gaps, a sensor's ceiling and a change of unit.

They are found before any fault, since they mislead both the tide's fit and the other detectors.
"""
