"""Pulls the Dublin Core records of another OAI-PMH provider into a collection."""
