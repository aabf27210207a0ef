int property;
