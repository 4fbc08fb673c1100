"""Glossed texts from Toolbox, FLEx and ELAN. Start at interlinear.py, which reads them all."""
